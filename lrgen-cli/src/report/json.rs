//! The report for programs. It is written as it is made, since a table can have millions of entries.

use std::fmt::Display;
use std::io::{self, Write};

use lrgen_core::check::Analysis;
use lrgen_core::grammar::Grammar;
use lrgen_core::ll1;
use lrgen_core::sets::{Sets, TokenSet};
use lrgen_core::table::Row;

use super::predictive;
use crate::escape;
use crate::notation::{self, Notation};
use crate::output::Sink;

/// Fields may be added without a change to this.
const FORMAT: u32 = 1;

pub fn write_lr(out: &mut Sink, grammar: &Grammar, analysis: &Analysis) -> io::Result<()> {
    let (names, table) = (Notation::spelled(grammar, escape::json), &analysis.table);
    head(
        out,
        &names,
        analysis.automaton.method().name(),
        &analysis.sets,
    )?;
    array(out, "states", &table.rows, |out, row| {
        state(out, &names, row)
    })?;
    array(out, "unresolved", table.conflicts(), |out, conflict| {
        write!(
            out,
            r#"{{"state": {}, "token": {}, "shift": {}, "reductions": [{}]}}"#,
            conflict.state,
            names.token(conflict.token),
            conflict.shifts,
            list(&conflict.reductions),
        )
    })?;
    let counts = table.conflict_counts();
    writeln!(
        out,
        "  \"conflicts\": {{\"shift_reduce\": {}, \"reduce_reduce\": {}}}\n}}",
        counts.shift_reduce, counts.reduce_reduce
    )
}

pub fn write_ll1(
    out: &mut Sink,
    grammar: &Grammar,
    sets: &Sets,
    table: &ll1::Table,
) -> io::Result<()> {
    let names = Notation::spelled(grammar, escape::json);
    head(out, &names, "ll1", sets)?;
    array(out, "predict", grammar.rules.ids(), |out, rule| {
        write!(out, "{}", set(&names, table.predict(rule)))
    })?;
    array(out, "table", super::nonterminals(grammar), |out, lhs| {
        let cells = predictive::cells(grammar, table, lhs);
        let cells =
            (cells.iter()).map(|(&on, rules)| format!("{}: [{}]", names.token(on), list(rules)));
        let name = names.nonterminal(lhs);
        write!(out, r#"{{"name": {name}, "rules": {{{}}}}}"#, list(cells))
    })?;
    array(out, "unresolved", table.conflicts(), |out, conflict| {
        write!(
            out,
            r#"{{"name": {}, "tokens": [{}], "rules": [{}], "cause": "{}"}}"#,
            names.nonterminal(conflict.nonterminal),
            list(conflict.tokens.iter().map(|&token| names.token(token))),
            list(&conflict.rules),
            conflict.cause.name(),
        )
    })?;
    writeln!(out, "  \"is_ll1\": {}\n}}", table.conflicts().is_empty())
}

/// The fields that every method has.
fn head(out: &mut Sink, names: &Notation, method: &str, sets: &Sets) -> io::Result<()> {
    let grammar = names.grammar;
    let starts = (grammar.starts.iter()).map(|start| names.nonterminal(start.symbol));
    writeln!(out, "{{\n  \"format\": {FORMAT},\n  \"lr\": \"{method}\",")?;
    writeln!(out, "  \"starts\": [{}],", list(starts))?;
    array(out, "rules", &grammar.rules, |out, rule| {
        let lhs = names.nonterminal(rule.lhs);
        let rhs = list(rule.rhs.iter().map(|&symbol| names.symbol(symbol)));
        let useless = if rule.useless {
            r#", "useless": true"#
        } else {
            ""
        };
        write!(out, r#"{{"lhs": {lhs}, "rhs": [{rhs}]{useless}}}"#)
    })?;
    array(out, "sets", super::nonterminals(grammar), |out, id| {
        write!(
            out,
            r#"{{"name": {}, "nullable": {}, "first": {}, "follow": {}}}"#,
            names.nonterminal(id),
            super::is_nullable(sets, id),
            set(names, sets.first(id)),
            set(names, sets.follow(id)),
        )
    })
}

fn state(out: &mut Sink, names: &Notation, row: &Row) -> io::Result<()> {
    out.write_all(br#"{"actions": {"#)?;
    for (index, (token, action)) in row.actions().into_iter().enumerate() {
        key(out, index, names.token(token))?;
        write!(out, "\"{}\"", notation::action(action))?;
    }
    out.write_all(br#"}, "gotos": {"#)?;
    for (index, &(nonterminal, target)) in row.gotos.iter().enumerate() {
        key(out, index, names.nonterminal(nonterminal))?;
        write!(out, "{target}")?;
    }
    out.write_all(b"}}")
}

fn key(out: &mut Sink, index: usize, name: &str) -> io::Result<()> {
    out.write_all(if index == 0 { b"" } else { b", " })?;
    out.write_all(name.as_bytes())?;
    out.write_all(b": ")
}

/// A field that is not the last, with an element on each line.
fn array<T>(
    out: &mut Sink,
    name: &str,
    elements: impl IntoIterator<Item = T>,
    mut element: impl FnMut(&mut Sink, T) -> io::Result<()>,
) -> io::Result<()> {
    write!(out, "  \"{name}\": [")?;
    let (mut separator, mut closing) = ("\n    ", "],");
    for each in elements {
        out.write_all(separator.as_bytes())?;
        element(out, each)?;
        (separator, closing) = (",\n    ", "\n  ],");
    }
    writeln!(out, "{closing}")
}

fn set(names: &Notation, tokens: &TokenSet) -> String {
    format!("[{}]", names.members(tokens).join(", "))
}

fn list(members: impl IntoIterator<Item = impl Display>) -> String {
    notation::joined(members, ", ")
}
