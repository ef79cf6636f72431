//! Views of a whole grammar: its rules, sets, states and table.

pub mod destination;
pub mod dot;
pub mod html;
pub mod json;
mod lr;
pub mod predictive;
pub mod text;

use std::io;

use lrgen_core::grammar::{Grammar, NonterminalId, RuleId, Symbol};
use lrgen_core::sets::Sets;

use crate::document::Document;
use crate::notation::Notation;
pub use lr::LrView;

/// A table that would be wider than this many characters is written as a list.
const MAX_GRID_WIDTH: usize = 180;

/// The useful nonterminals, without `$accept`.
fn nonterminals(grammar: &Grammar) -> impl Iterator<Item = NonterminalId> + Clone {
    let all = grammar.nonterminals.ids().skip(1);
    all.filter(|&id| !grammar.nonterminals[id].rules.is_empty())
}

fn is_nullable(sets: &Sets, nonterminal: NonterminalId) -> bool {
    sets.is_nullable(Symbol::Nonterminal(nonterminal))
}

/// Whether a grid with these column names fits.
fn fits(header: &[&str]) -> bool {
    let widths = header.iter().map(|name| name.chars().count().max(3) + 3);
    widths.sum::<usize>() <= MAX_GRID_WIDTH
}

/// The sections that do not depend on the method.
fn rules_and_sets(document: &mut Document, names: &Notation, sets: &Sets) -> io::Result<()> {
    let grammar = names.grammar;
    let rule = |id: RuleId| match grammar.rules[id].useless {
        true => vec![id.to_string(), format!("{} (useless)", names.rule(id))],
        false => vec![id.to_string(), names.rule(id)],
    };
    document.heading(2, "Rules")?;
    document.table(&["Number", "Rule"], grammar.rules.ids().map(rule))?;

    let sets = nonterminals(grammar).map(|id| {
        vec![
            names.nonterminal(id).to_owned(),
            if is_nullable(sets, id) { "yes" } else { "no" }.to_owned(),
            names.set(sets.first(id)),
            names.set(sets.follow(id)),
        ]
    });
    document.heading(2, "Nullable, FIRST and FOLLOW")?;
    document.table(&["Nonterminal", "Nullable", "FIRST", "FOLLOW"], sets)
}
