//! The automaton, for Graphviz.

use std::io::{self, Write};

use lrgen_core::automaton::Item;
use lrgen_core::grammar::Symbol;
use lrgen_core::index::IdSet;
pub use lrgen_core::inspect::Neighbourhood;
use lrgen_core::sets::TokenSet;
use lrgen_core::table::StateId;

use super::lr::{self, LrView, targets};
use crate::escape;
use crate::notation::{in_column_order, joined};
use crate::output::Sink;

/// How many lines each part of a state shows.
const MAX_LINES: usize = 12;
/// How many lookaheads a line shows.
const MAX_TOKENS: usize = 6;
const CONFLICT_COLOUR: &str = "#c62828";

pub fn write(out: &mut Sink, view: &LrView, only: Option<Neighbourhood>) -> io::Result<()> {
    let table = view.table();
    let shown = match only {
        Some(neighbourhood) => neighbourhood.states(table),
        None => IdSet::of(table.rows.len(), table.rows.ids()),
    };
    let title = escape::dot(&format!("{}: {}", view.title, view.method()));
    writeln!(
        out,
        r#"digraph automaton {{
  graph [rankdir=LR, label="{title}", fontname="Helvetica"];
  node [shape=plain, fontname="Helvetica", fontsize=12];
  edge [fontname="Helvetica", fontsize=12, arrowsize=0.7];"#
    )?;
    for state in shown.iter() {
        node(out, view, state, only.is_some_and(|it| it.centre == state))?;
    }
    for state in shown.iter() {
        for target in targets(&table.rows[state]).filter(|&it| shown.contains(it)) {
            edge(out, view, state, target)?;
        }
    }
    writeln!(out, "}}")
}

fn node(out: &mut Sink, view: &LrView, state: StateId, is_centre: bool) -> io::Result<()> {
    let (names, items) = (&view.names, view.items(state));
    let line = |(item, set): (Item, &Option<TokenSet>)| match set {
        Some(set) => format!("{}, {}", names.item(item), tokens(view, set)),
        None => names.item(item),
    };
    let kernel = items.kernel.iter().map(|(item, set)| (*item, set));
    let closure = Vec::from_iter(items.closure.iter().flat_map(|(lhs, set)| {
        let rules = names.grammar.nonterminals[*lhs].rules.iter();
        rules.map(move |&rule| (Item::start_of(rule), set))
    }));
    let conflicts = view.conflicts_in(state).iter().map(|conflict| {
        let (kind, token) = (lr::kind(conflict), names.token(conflict.token));
        let cell = view.cell(state, conflict.token);
        format!("{kind} conflict on {token}: {cell}")
    });

    let (border, shade) = match conflicts.len() {
        0 => ("#5c6670", "#e3ebf6"),
        _ => (CONFLICT_COLOUR, "#fbdcdc"),
    };
    let width = if is_centre { 3 } else { 1 };
    writeln!(
        out,
        r#"  {state} [label=<<table border="{width}" color="{border}" cellborder="0" cellspacing="0" cellpadding="4">
    <tr><td bgcolor="{shade}"><b>State {state}</b></td></tr>"#
    )?;
    part(out, "black", "white", kernel.map(line))?;
    part(out, "#444444", "#f2f2f2", closure.into_iter().map(line))?;
    part(out, "#1b5e20", "white", actions(view, state).into_iter())?;
    part(out, CONFLICT_COLOUR, "white", conflicts)?;
    writeln!(out, "  </table>>];")
}

/// What a state does that no edge shows.
fn actions(view: &LrView, state: StateId) -> Vec<String> {
    let row = &view.table().rows[state];
    let accept = row.accepts.then(|| "accept on $end".to_owned());
    let reductions = row.reductions.iter();
    let reductions = reductions.map(|(rule, set)| format!("r{rule} on {}", tokens(view, set)));
    let errors = (row.forbidden.iter()).map(|&it| format!("err on {}", view.names.token(it)));
    accept.into_iter().chain(reductions).chain(errors).collect()
}

/// A row of a state's box, unless there are no `lines`.
fn part(
    out: &mut Sink,
    ink: &str,
    paper: &str,
    lines: impl ExactSizeIterator<Item = String>,
) -> io::Result<()> {
    let hidden = match lines.len() {
        0 => return Ok(()),
        all => all.saturating_sub(MAX_LINES),
    };
    let more = (hidden > 0).then(|| format!("… and {hidden} more"));
    write!(
        out,
        r#"    <tr><td align="left" bgcolor="{paper}"><font color="{ink}">"#
    )?;
    for line in lines.take(MAX_LINES).chain(more) {
        write!(out, r#"{}<br align="left"/>"#, escape::dot(&line))?;
    }
    writeln!(out, "</font></td></tr>")
}

fn tokens(view: &LrView, tokens: &TokenSet) -> String {
    let shown = in_column_order(tokens).take(MAX_TOKENS);
    let shown = joined(shown.map(|token| view.names.token(token)), "/");
    match tokens.len().saturating_sub(MAX_TOKENS) {
        0 => shown,
        hidden => format!("{shown}/… {hidden} more"),
    }
}

/// A shift is drawn solid, and red in a conflict. A goto is dashed.
fn edge(out: &mut Sink, view: &LrView, from: StateId, to: StateId) -> io::Result<()> {
    let symbol = view.table().rows[to].accessing_symbol;
    let symbol = symbol.expect("no transition leads to an initial state");
    let style = match symbol {
        Symbol::Nonterminal(_) => ", style=dashed".to_owned(),
        Symbol::Token(token) if view.actions(from, token).len() > 1 => {
            format!(r#", color="{CONFLICT_COLOUR}", fontcolor="{CONFLICT_COLOUR}""#)
        }
        Symbol::Token(_) => String::new(),
    };
    let label = escape::dot(view.names.symbol(symbol));
    writeln!(out, r#"  {from} -> {to} [label="{label}"{style}];"#)
}
