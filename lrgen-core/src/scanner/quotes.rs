//! Finds a pattern that was copied from flex with its quotes, as in `/"<="/`.
//!
//! In flex, quotes only escape what is between them. Here they are characters like any other, and a
//! pattern for strings needs them. The two are told apart by what the quotes hold: in a pattern for
//! strings, some pair holds a class, a repetition or a fragment.

use super::pattern_text::PatternText;
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::pattern::Marks;

/// The most characters of an operator, such as `>>>=`.
const LONGEST_OPERATOR: usize = 4;

/// The warning for `code`, if all of its quotes pair up around plain text.
pub(super) fn as_in_flex(code: &PatternText) -> Option<Diagnostic> {
    let text = &code.text;
    if !text.contains('"') {
        return None;
    }
    let quotes = Vec::from_iter(Marks::new(text).filter(|&at| text.as_bytes()[at] == b'"'));
    let is_quotation =
        |pair: &[usize]| matches!(*pair, [open, close] if is_plain(&text[open + 1..close]));
    if quotes.is_empty() || !quotes.chunks(2).all(is_quotation) {
        return None;
    }
    let (open, close) = (quotes[0], quotes[1]);
    let quoted = text[open + 1..close].replace(r"\/", "/");
    let escaped = regex_syntax::escape(&quoted).replace('/', r"\/");
    let place = code.locate_range(open..close + 1);
    let warning = Code::QuotedPattern
        .warning("this pattern needs the quotes to be in the input")
        .label(place, "unlike in flex, a quote matches itself")
        .suggest("to match only what is between them", place, escaped);
    Some(warning.help(r#"if the input does have the quotes, write each as `\"`"#))
}

/// Whether `text` reads as a word or an operator, rather than as a regular expression.
fn is_plain(text: &str) -> bool {
    let text = text.replace(r"\/", "/");
    let is_operator = text.len() <= LONGEST_OPERATOR
        && text
            .chars()
            .all(|c| c.is_ascii_punctuation() && !"\\'".contains(c))
        && ![".*", ".+", ".?"].iter().any(|any| text.contains(any));
    let is_word = !text.contains(|c| r"\.+*?()|[]{}".contains(c));
    !text.is_empty() && (is_operator || is_word)
}
