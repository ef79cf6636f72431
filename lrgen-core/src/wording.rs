//! Pieces of messages, in the user's spelling and of bounded length.

use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, NonterminalId, Origin, RuleId, Symbol, TokenId};
use crate::table::ConflictCounts;

/// How many members of a list are named.
const NAMES_SHOWN: usize = 6;
/// How many symbols of a sequence are named.
const SYMBOLS_SHOWN: usize = 40;

/// `1 state`, `2 states`.
pub(crate) fn count(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `a, b and c`, with `conjunction` for `and`.
pub(crate) fn list(members: impl IntoIterator<Item = String>, conjunction: &str) -> String {
    let mut members: Vec<String> = members.into_iter().collect();
    if members.len() > NAMES_SHOWN + 1 {
        let hidden = members.drain(NAMES_SHOWN..).count();
        members.push(format!("{hidden} more"));
    }
    let last = members.pop().unwrap_or_default();
    match members.is_empty() {
        true => last,
        false => format!("{} {conjunction} {last}", members.join(", ")),
    }
}

/// `` `'+'` ``, or `the end of input`.
pub(crate) fn token(grammar: &Grammar, token: TokenId) -> String {
    match token {
        TokenId::END => "the end of input".to_owned(),
        _ => format!("`{}`", grammar.tokens[token].name),
    }
}

/// A [`list`] of tokens.
pub(crate) fn tokens(grammar: &Grammar, tokens: &[TokenId], conjunction: &str) -> String {
    list(tokens.iter().map(|&id| token(grammar, id)), conjunction)
}

/// A symbol's name, or a description of one that the user never named.
pub(crate) fn symbol(grammar: &Grammar, symbol: Symbol) -> &str {
    match symbol {
        Symbol::Nonterminal(id) if grammar.nonterminals[id].origin == Origin::MidRule => "{…}",
        Symbol::Nonterminal(NonterminalId::ACCEPT) => "(input)",
        _ => grammar.name(symbol),
    }
}

/// Words with spaces between them, and `…` for the middle of a long sequence.
pub(crate) fn words<'a>(words: impl IntoIterator<Item = &'a str>) -> String {
    let mut words: Vec<&str> = words.into_iter().collect();
    if words.len() > SYMBOLS_SHOWN {
        words.splice(SYMBOLS_SHOWN / 2..words.len() - SYMBOLS_SHOWN / 2, ["…"]);
    }
    words.join(" ")
}

/// Symbols as [`words`].
pub(crate) fn symbols(grammar: &Grammar, symbols: &[Symbol]) -> String {
    words(symbols.iter().map(|&each| symbol(grammar, each)))
}

/// Two sequences of symbols with `•` between them.
pub(crate) fn around_dot(grammar: &Grammar, before: &[Symbol], after: &[Symbol]) -> String {
    let (before, after) = (symbols(grammar, before), symbols(grammar, after));
    format!("{before} • {after}").trim().to_owned()
}

/// `` `expr: expr '+' term` ``, `` `call: NAME args?` (as `NAME`) ``, or `a mid-rule action`.
pub(crate) fn rule(grammar: &Grammar, rule: RuleId) -> String {
    let rule = &grammar.rules[rule];
    let lhs = &grammar.nonterminals[rule.lhs];
    match (&rule.as_written, alternative(grammar, &rule.rhs)) {
        _ if lhs.origin == Origin::MidRule => "a mid-rule action".to_owned(),
        (Some(written), rhs) => format!("`{}: {written}` (as `{rhs}`)", lhs.name),
        (None, rhs) => format!("`{}: {rhs}`", lhs.name),
    }
}

/// A [`list`] of rules.
pub(crate) fn rules(grammar: &Grammar, rules: &[RuleId], conjunction: &str) -> String {
    list(rules.iter().map(|&id| rule(grammar, id)), conjunction)
}

/// A right side as [`symbols`], or `%empty`.
pub(crate) fn alternative(grammar: &Grammar, rhs: &[Symbol]) -> String {
    match rhs {
        [] => "%empty".to_owned(),
        _ => symbols(grammar, rhs),
    }
}

/// Adds a note for each `separated1` that `diagnostic` names where the user wrote another list.
pub(crate) fn gloss(grammar: &Grammar, mut diagnostic: Diagnostic) -> Diagnostic {
    let labels = diagnostic.labels.iter().map(|label| &label.message);
    let texts = labels
        .chain([&diagnostic.message])
        .chain(&diagnostic.notes)
        .chain(&diagnostic.helps);
    let texts: Vec<&String> = texts.filter(|it| it.contains("separated1(")).collect();
    if texts.is_empty() {
        return diagnostic;
    }
    let notes: Vec<String> = implied_lists(grammar)
        .filter(|(part, _)| texts.iter().any(|text| text.contains(part)))
        .map(|(part, whole)| format!("`{part}` stands for one or more items of `{whole}`"))
        .collect();
    diagnostic.notes.extend(notes);
    diagnostic
}

/// The name of each list that was made for a `separated` or a `trailing`, with the name of that.
fn implied_lists(grammar: &Grammar) -> impl Iterator<Item = (&str, &str)> {
    grammar.rules.iter().filter_map(|rule| {
        let [Symbol::Nonterminal(part)] = *rule.rhs else {
            return None;
        };
        let (part, whole) = (&grammar.nonterminals[part], &grammar.nonterminals[rule.lhs]);
        let is_implied = whole.origin == Origin::List && whole.span == part.span;
        is_implied.then_some((part.name.as_str(), whole.name.as_str()))
    })
}

/// `1 shift/reduce conflict`, or `2 shift/reduce and 3 reduce/reduce conflicts`.
pub(crate) fn conflicts(counts: ConflictCounts) -> String {
    match (counts.shift_reduce, counts.reduce_reduce) {
        (0, 0) => "no conflicts".to_owned(),
        (shift_reduce, 0) => count(shift_reduce, "shift/reduce conflict"),
        (0, reduce_reduce) => count(reduce_reduce, "reduce/reduce conflict"),
        (shift_reduce, reduce_reduce) => {
            format!("{shift_reduce} shift/reduce and {reduce_reduce} reduce/reduce conflicts")
        }
    }
}
