//! Patterns that are each valid, but do not serve the grammar.

use rustc_hash::FxHashSet;

use super::determinize::WinRecord;
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::grammar::{Grammar, Lexicon, Matcher, Pattern, PatternId, Symbol, TokenId};
use crate::index::IndexVec;
use crate::wording;

fn name(grammar: &Grammar, pattern: &Pattern) -> String {
    match pattern.token {
        Some(token) => format!("`{}`", grammar.tokens[token].name),
        None => "`%skip`".to_owned(),
    }
}

/// Refuses each token that a rule uses and the scanner cannot produce.
pub(super) fn tokens_without_pattern(
    grammar: &Grammar,
    lexicon: &Lexicon,
    found: &mut Vec<Diagnostic>,
) {
    let mut is_covered = IndexVec::filled(false, grammar.tokens.len());
    is_covered[TokenId::END] = true;
    is_covered[TokenId::ERROR] = true;
    for pattern in &lexicon.patterns {
        let mut produced = pattern.token;
        while let Some(token) = produced.filter(|&token| !is_covered[token]) {
            is_covered[token] = true;
            produced = grammar.tokens[token].fallback;
        }
    }
    let made_by_actions = words_for_made_tokens(grammar, lexicon);
    for (id, token) in grammar.tokens.entries() {
        let mut words = token.name.split(is_separator);
        if words.all(|word| made_by_actions.contains(word)) && !made_by_actions.is_empty() {
            is_covered[id] = true;
            is_covered[token.fallback.unwrap_or(id)] = true;
        }
    }
    for rule in &grammar.rules {
        for (&symbol, &used) in rule.rhs.iter().zip(&rule.rhs_spans) {
            let Symbol::Token(token) = symbol else {
                continue;
            };
            if !std::mem::replace(&mut is_covered[token], true) {
                found.push(no_pattern(grammar, token, used));
            }
        }
    }
}

fn is_separator(c: char) -> bool {
    !c.is_alphanumeric()
}

/// If the action of some pattern makes tokens of its own choice, the words of all the code that could
/// name them. A token whose name is made of these words needs no pattern.
fn words_for_made_tokens<'g>(grammar: &'g Grammar, lexicon: &Lexicon) -> FxHashSet<&'g str> {
    let actions = lexicon.patterns.iter().filter_map(|pattern| pattern.action);
    let actions = actions.map(|action| &grammar.actions[action].code);
    let makes_tokens = |text: &str| text.contains("emit_token") || text.contains("return_token");
    if !actions.clone().any(|code| makes_tokens(&code.text)) {
        return FxHashSet::default();
    }
    let settings = &grammar.settings;
    let code =
        (actions.chain(&settings.prologue).chain(&settings.epilogue)).chain(&settings.variables);
    code.flat_map(|it| it.text.split(is_separator)).collect()
}

fn no_pattern(grammar: &Grammar, token: TokenId, used: Span) -> Diagnostic {
    let token = &grammar.tokens[token];
    let name = &token.name;
    let message = format!("the scanner cannot produce `{name}`, which the rules use");
    Code::TokenWithoutPattern
        .error(message)
        .label(token.span, "it has no pattern")
        .label(used, "used here")
        .help(format!(
            "say what it matches: `%token {name} /pattern/` or `%token {name} \"text\"`"
        ))
}

/// Warns of each pattern whose every text goes to another.
pub(super) fn patterns_that_never_win(
    grammar: &Grammar,
    lexicon: &Lexicon,
    records: &IndexVec<PatternId, WinRecord>,
    found: &mut Vec<Diagnostic>,
) {
    for (id, record) in records.entries() {
        if !record.won && !record.lost_to.is_empty() {
            let winners = record.lost_to.iter().map(|&id| &lexicon.patterns[id]);
            let winners: Vec<&Pattern> = winners.collect();
            found.push(never_wins(grammar, &lexicon.patterns[id], &winners));
        }
    }
}

fn never_wins(grammar: &Grammar, loser: &Pattern, winners: &[&Pattern]) -> Diagnostic {
    let mut names: Vec<String> = winners.iter().map(|&it| name(grammar, it)).collect();
    names.dedup();
    let message = format!(
        "this pattern of {} can never win: its text goes to {}",
        name(grammar, loser),
        wording::list(names, "or")
    );
    let mut warning = Code::ShadowedToken
        .warning(message)
        .label(loser.span, "never the winner")
        .note("on matches of one length, literal text beats a pattern, and then the earlier wins");
    for winner in winners {
        warning = warning.label(winner.span, "this matches the same text");
    }
    let is_regex = |pattern: &Pattern| matches!(pattern.matcher, Matcher::Regex(_));
    match winners.iter().find(|winner| is_regex(winner)) {
        Some(winner) => warning.help(format!("declare it before {}", name(grammar, winner))),
        None => warning,
    }
}
