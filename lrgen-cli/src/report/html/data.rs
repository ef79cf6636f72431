//! The data from which the page's script draws. `page.js` describes their layout.

use std::io::{self, Write};

use lrgen_core::grammar::Symbol;
use lrgen_core::index::Id;
use lrgen_core::sets::TokenSet;
use lrgen_core::table::StateId;
use serde_json::{Value, json};

use super::links::number;
use crate::notation::{Notation, in_column_order};
use crate::output::Sink;
use crate::report::lr::{LrView, Merges, SetNumbers, targets};

pub fn grammar(out: &mut Sink, names: &Notation, numbers: &SetNumbers) -> io::Result<()> {
    let grammar = names.grammar;
    let tokens = grammar.tokens.ids().map(|id| names.token(id));
    let nonterminals = grammar.nonterminals.ids().map(|id| names.nonterminal(id));
    let rules = grammar.rules.iter().map(|rule| {
        let rhs = Vec::from_iter(rule.rhs.iter().map(|&symbol| number(grammar, symbol)));
        json!([
            number(grammar, Symbol::Nonterminal(rule.lhs)),
            rhs,
            rule.useless
        ])
    });
    let set = |set| Vec::from_iter(in_column_order(set).map(Id::index));
    let data = json!({
        "names": Vec::from_iter(tokens.chain(nonterminals)),
        "aliases": Vec::from_iter(grammar.tokens.iter().map(|token| &token.alias)),
        "rules": Vec::from_iter(rules),
        "sets": Vec::from_iter(numbers.sets.iter().map(set)),
    });
    // With no `<` in it, no name can end the element.
    let data = data.to_string().replace('<', "\\u003c");
    writeln!(
        out,
        r#"<script id="grammar-data" type="application/json">{data}</script>"#
    )
}

pub fn states(
    out: &mut Sink,
    view: &LrView,
    merges: Option<&Merges>,
    numbers: &mut SetNumbers,
) -> io::Result<()> {
    let members = merges.map_or(&[][..], |merges| &merges.members);
    write!(out, r#"<script id="state-data" type="application/json">["#)?;
    for id in view.table().rows.ids() {
        let members = members.get(id.index()).map_or(&[][..], Vec::as_slice);
        let comma = if id.index() == 0 { "" } else { "," };
        writeln!(out, "{comma}{}", state(view, id, members, numbers))?;
    }
    writeln!(out, "]</script>")
}

/// `members` are the canonical states that it merges.
fn state(view: &LrView, id: StateId, members: &[StateId], numbers: &mut SetNumbers) -> Value {
    let (row, items) = (&view.table().rows[id], view.items(id));
    let symbol = |symbol| number(view.names.grammar, symbol);
    let mut set = |tokens: Option<&TokenSet>| tokens.map(|tokens| numbers.of(tokens));
    let kernel = (items.kernel.iter())
        .map(|(item, tokens)| json!([item.rule().index(), item.dot(), set(tokens.as_ref())]));
    let kernel = Value::from_iter(kernel);
    let closure = (items.closure.iter())
        .map(|(lhs, tokens)| json!([symbol(Symbol::Nonterminal(*lhs)), set(tokens.as_ref())]));
    let closure = Value::from_iter(closure);
    let reductions = row.reductions.iter();
    let reductions = reductions.map(|(rule, tokens)| json!([rule.index(), set(Some(tokens))]));
    let conflicts = (view.conflicts_in(id).iter())
        .map(|conflict| json!([conflict.token.index(), view.cell(id, conflict.token)]));
    json!([
        row.accessing_symbol.map(symbol),
        kernel,
        closure,
        Value::from_iter(targets(row).map(Id::index)),
        Value::from_iter(reductions),
        Value::from_iter(row.forbidden.iter().map(|token| token.index())),
        row.accepts,
        Value::from_iter(conflicts),
        Value::from_iter(members.iter().map(|member| member.index())),
    ])
}
