//! The report on an LL(1) table.

use std::collections::BTreeMap;
use std::io;

use lrgen_core::grammar::{Grammar, NonterminalId, RuleId, TokenId};
use lrgen_core::ll1::Table;
use lrgen_core::sets::{Sets, TokenSet};

use crate::document::Document;
use crate::escape;
use crate::notation::{Notation, count, in_column_order, joined};

/// An LL(1) table, with the means to describe it.
pub struct LlView<'a> {
    /// The grammar's file name.
    pub title: String,
    pub names: Notation<'a>,
    pub sets: Sets,
    pub table: Table,
}

impl<'a> LlView<'a> {
    pub fn new(file_name: &str, grammar: &'a Grammar) -> Self {
        let sets = Sets::new(grammar);
        Self {
            title: escape::line(file_name),
            names: Notation::new(grammar),
            table: Table::new(grammar, &sets),
            sets,
        }
    }

    pub fn summary(&self) -> String {
        match self.table.conflicts().len() {
            0 => "The grammar is LL(1)".to_owned(),
            number => format!("The grammar is not LL(1): {}", count(number, "conflict")),
        }
    }
}

/// The cells of one row that are not empty.
pub(super) fn cells(
    grammar: &Grammar,
    table: &Table,
    lhs: NonterminalId,
) -> BTreeMap<TokenId, Vec<RuleId>> {
    let mut cells: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for &rule in &grammar.nonterminals[lhs].rules {
        for token in table.predict(rule).iter() {
            cells.entry(token).or_default().push(rule);
        }
    }
    cells
}

pub fn write(document: &mut Document, view: &LlView) -> io::Result<()> {
    document.heading(1, &format!("{}: LL(1)", view.title))?;
    document.paragraph(&format!("{}.", view.summary()))?;
    super::rules_and_sets(document, &view.names, &view.sets)?;
    predictions(document, view)
}

/// The predict sets, the table and its conflicts.
pub(super) fn predictions(document: &mut Document, view: &LlView) -> io::Result<()> {
    let (names, grammar) = (&view.names, view.names.grammar);
    let rules = (grammar.useful_rules()).filter(|(_, rule)| rule.lhs != NonterminalId::ACCEPT);
    let rows = rules.map(|(rule, _)| {
        let tokens = names.set(view.table.predict(rule));
        vec![rule.to_string(), names.rule(rule), tokens]
    });
    document.heading(2, "Predict sets")?;
    document.table(&["Number", "Rule", "Predicted on"], rows)?;

    document.heading(2, "LL(1) table")?;
    table(document, view)?;

    if view.table.conflicts().is_empty() {
        return Ok(());
    }
    let rows = view.table.conflicts().iter().map(|conflict| {
        let tokens = TokenSet::of(grammar.tokens.len(), conflict.tokens.iter().copied());
        vec![
            names.nonterminal(conflict.nonterminal).to_owned(),
            names.set(&tokens),
            cell(&conflict.rules),
            escape::line(&conflict.describe(grammar)),
        ]
    });
    document.heading(2, "Conflicts")?;
    document.table(&["Nonterminal", "Tokens", "Rules", "Cause"], rows)
}

fn table(document: &mut Document, view: &LlView) -> io::Result<()> {
    let (names, grammar) = (&view.names, view.names.grammar);
    let mut tokens = TokenSet::of(grammar.tokens.len(), [TokenId::END]);
    for rule in grammar.rules.ids() {
        tokens.union_with(view.table.predict(rule));
    }
    let mut header = vec!["Nonterminal"];
    header.extend(names.members(&tokens));
    if super::fits(&header) {
        let rows = super::nonterminals(grammar).map(|lhs| {
            let cells = cells(grammar, &view.table, lhs);
            let at = |token| cells.get(&token).map_or(String::new(), |it| cell(it));
            let mut row = vec![names.nonterminal(lhs).to_owned()];
            row.extend(in_column_order(&tokens).map(at));
            row
        });
        return document.table(&header, rows);
    }
    let rows = super::nonterminals(grammar).map(|lhs| {
        let cells = cells(grammar, &view.table, lhs).into_iter();
        let cells = cells.map(|(token, rules)| format!("{}: {}", names.token(token), cell(&rules)));
        vec![names.nonterminal(lhs).to_owned(), joined(cells, ", ")]
    });
    document.table(&["Nonterminal", "Rule for each token"], rows)
}

/// `2`, or `2/3` in a conflict.
fn cell(rules: &[RuleId]) -> String {
    joined(rules, "/")
}
