//! Other notations write a repetition as `{ x }`. Here that is an action, so it is suspect if it holds
//! nothing but the grammar's symbols and cannot be meant as their value.

use rustc_hash::FxHashSet;

use crate::diagnostic::report::Report;
use crate::diagnostic::{Code, Span};
use crate::grammar::{Action, Grammar};

pub(super) fn check(grammar: &Grammar, report: &mut Report) {
    let mut candidates = grammar
        .actions
        .iter()
        .filter_map(|it| Some((it, words(it)?)))
        .peekable();
    if candidates.peek().is_none() {
        return;
    }
    let tokens = grammar.tokens.iter().map(|it| it.name.as_str());
    let nonterminals = grammar.nonterminals.iter().map(|it| it.name.as_str());
    let names = FxHashSet::from_iter(tokens.chain(nonterminals));
    // The instances of a rule with parameters each have a copy of its actions.
    let mut seen = FxHashSet::default();
    for (action, words) in candidates {
        let is_symbol = |word: &&str| *word == "|" || is_quoted(word) || names.contains(word);
        if !words.iter().all(is_symbol) || !seen.insert(action.code.span) {
            continue;
        }
        let braces = Span::new(action.code.span.start - 1, action.code.span.end + 1);
        let repetition = match words.as_slice() {
            [only] => format!("{only}*"),
            _ => format!("({})*", words.join(" ")),
        };
        let message = "these braces are not a repetition: they are an action";
        let warning = Code::IdleAction.warning(message).label(braces, "");
        report.add(warning.suggest("for a repetition, write `*`", braces, repetition));
    }
}

/// The names, literals and bars of an action that has nothing else, and that is of no use as Rust:
/// either its value would be dropped, or two of them stand side by side.
fn words(action: &Action) -> Option<Vec<&str>> {
    let (mut rest, mut words) = (action.code.text.trim(), Vec::new());
    while let Some(first) = rest.chars().next() {
        let is_in_name = |c: char| c.is_alphanumeric() || "_-.".contains(c);
        let len = match first {
            '|' => 1,
            '\'' | '"' => rest[1..].find(first)? + 2,
            _ if is_in_name(first) => rest.find(|c| !is_in_name(c)).unwrap_or(rest.len()),
            _ => return None,
        };
        words.push(&rest[..len]);
        rest = rest[len..].trim_start();
    }
    let has_neighbours = words.windows(2).any(|pair| !pair.contains(&"|"));
    let is_dropped = action.value_type.is_none() && !words.is_empty();
    (is_dropped || has_neighbours).then_some(words)
}

fn is_quoted(word: &str) -> bool {
    // A grammar's literal stands on one line.
    word.starts_with(['\'', '"']) && !word.contains('\n')
}
