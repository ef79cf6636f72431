//! From a file's bytes to its grammar. The wording of diagnostics is recorded in `tests/messages`.

mod default_type;
mod ebnf;
mod false_alarms;
mod files;
mod languages;
mod lexicon;
mod limits;
mod model;
mod names;
mod sugar;

use lrgen_core::check::Analysis;
use lrgen_core::grammar::{Grammar, Token};
use lrgen_core::reader::read;
use lrgen_core::table::ConflictCounts;

/// The grammar of `text`, which must draw no diagnostic at all.
fn grammar(text: &str) -> Grammar {
    let reading = read(text);
    assert!(
        reading.diagnostics.is_empty(),
        "{text:.2000}\n{:#?}",
        reading.diagnostics
    );
    reading.grammar.unwrap()
}

/// The rules of `text`, without the first start rule.
fn rules(text: &str) -> Vec<String> {
    let grammar = grammar(text);
    grammar
        .rules
        .ids()
        .skip(1)
        .map(|id| grammar.rule_text(id))
        .collect()
}

/// The code of each diagnostic, with the text that it points at.
fn faults(text: &str) -> Vec<(&'static str, &str)> {
    let diagnostics = read(text).diagnostics;
    let place = |it: &lrgen_core::diagnostic::Label| &text[it.span.range()];
    let fault = diagnostics
        .iter()
        .map(|it| (it.code, it.labels.first().map_or("", place)));
    fault.collect()
}

fn token<'g>(grammar: &'g Grammar, name: &str) -> &'g Token {
    let token = grammar.token_named(name);
    &grammar.tokens[token.unwrap_or_else(|| panic!("no token is called {name}"))]
}

/// The type of the token or nonterminal called `name`; `-` if it has none.
fn type_of(grammar: &Grammar, name: &str) -> String {
    let nonterminal = grammar.nonterminals.iter().find(|it| it.name == name);
    let value_type =
        nonterminal.map_or_else(|| &token(grammar, name).value_type, |it| &it.value_type);
    value_type
        .as_ref()
        .map_or("-".to_owned(), ToString::to_string)
}

fn is_conflict_free(grammar: &Grammar) -> bool {
    let counts = Analysis::new(grammar, None)
        .unwrap()
        .table
        .conflict_counts();
    counts == ConflictCounts::default()
}
