//! The words of a syntax error. `lrgen parse` uses them too.

use super::heap::{String, ToString, Vec, format};

/// A list of more entries than this is cut.
pub const MOST_LISTED: usize = 10;
/// How many entries are left of a list that is cut.
const LISTED_OF_MANY: usize = 6;

/// Such as `expected number or "("`. `None` if the list is empty.
pub fn expectation(listed: &[&str]) -> Option<String> {
    Some(match listed {
        [] => return None,
        [only] => format!("expected {only}"),
        [others @ .., last] if listed.len() <= MOST_LISTED => {
            format!("expected {} or {last}", others.join(", "))
        }
        _ => {
            let (shown, rest) = listed.split_at(LISTED_OF_MANY);
            format!(
                "expected {} or one of {} more",
                shown.join(", "),
                rest.len()
            )
        }
    })
}

/// A whole message, such as `unexpected ")", expected number or "("`.
pub(super) fn message(summary: &str, listed: &[&str], hint: Option<&str>) -> String {
    let mut message = summary.to_string();
    message.extend(expectation(listed).map(|it| format!(", {it}")));
    message.extend(hint.map(|it| format!("; hint: {it}")));
    message
}

/// What is wrong with text that began as a `name`. `found` describes the character that cannot go on
/// with it, and is `None` at the end of a line or of the input.
pub fn unfinished(name: &str, found: Option<&str>) -> String {
    match found {
        Some(found) => format!("unexpected {found} in {name}"),
        None => format!("unfinished {name}"),
    }
}

/// Shows two readings, each as its rule and the text of each of the rule's symbols.
pub fn ambiguous(readings: [(&str, Vec<String>); 2]) -> String {
    const MOST_SHOWN: usize = 40;
    let show = |text: &String| {
        let line = Vec::from_iter(text.split_whitespace()).join(" ");
        match line.char_indices().nth(MOST_SHOWN) {
            Some((end, _)) => format!(" [{}...]", &line[..end]),
            None => format!(" [{line}]"),
        }
    };
    let [first, second] = readings.map(|(rule, parts)| match parts.is_empty() {
        true => format!("`{rule}`"),
        false => format!("`{rule}` over{}", String::from_iter(parts.iter().map(show))),
    });
    format!("ambiguous input: it is {first}, or {second}")
}
