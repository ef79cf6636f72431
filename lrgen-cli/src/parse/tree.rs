//! The parse tree, as an outline, for Graphviz, and as JSON. Nothing here recurses.

use std::io::{self, Write};

use lrgen_core::diagnostic::Span;
use lrgen_core::grammar::{Origin, Symbol};
use lrgen_core::input::quote;
use lrgen_core::trace::{Node, NodeId, Tree, Visit};

use super::ParseView;
use crate::escape;
use crate::notation::Notation;
use crate::output::Sink;

/// How deep an outline is indented. Indenting all the way would make its size quadratic.
const MAX_INDENT: usize = 64;

/// A node as people are shown it.
struct Shown {
    node: NodeId,
    depth: usize,
    is_last: bool,
}

/// The nodes from the top down. A list that sugar made has all its elements under one node.
fn outline<'a>(view: &'a ParseView, tree: &'a Tree) -> impl Iterator<Item = Shown> + 'a {
    let is_list = |symbol| {
        let nonterminals = &view.names.grammar.nonterminals;
        matches!(symbol, Symbol::Nonterminal(id) if nonterminals[id].origin == Origin::List)
    };
    // For each node above: its symbol, the depth of its children, and whether it is shown.
    let mut above: Vec<(Symbol, usize, bool)> = Vec::new();
    tree.walk().filter_map(move |visit| {
        let Visit::Enter { node, is_last } = visit else {
            above.pop();
            return None;
        };
        let (symbol, parent) = (tree.nodes()[node].symbol, above.last().copied());
        let depth = parent.map_or(0, |(_, depth, _)| depth);
        let is_shown = !(is_list(symbol) && parent.is_some_and(|(list, ..)| list == symbol));
        above.push((symbol, depth + usize::from(is_shown), is_shown));
        let is_last = is_last && parent.is_none_or(|(.., is_shown)| is_shown);
        is_shown.then_some(Shown {
            node,
            depth,
            is_last,
        })
    })
}

/// Below [`MAX_INDENT`], a line gives its depth and shows only the nearest levels.
pub fn write_text(out: &mut Sink, view: &ParseView, tree: &Tree) -> io::Result<()> {
    // For each node above this one, whether it is its parent's last.
    let mut above: Vec<bool> = Vec::new();
    for Shown {
        node,
        depth,
        is_last,
    } in outline(view, tree)
    {
        above.truncate(depth);
        let mut first_level = depth.min(1);
        if depth > MAX_INDENT {
            write!(out, "[depth {depth}] ")?;
            first_level = depth - depth % (MAX_INDENT / 4);
        }
        for &is_last in &above[first_level..] {
            out.write_all(if is_last { "   " } else { "│  " }.as_bytes())?;
        }
        let branch = match (depth, is_last) {
            (0, _) => "",
            (_, true) => "└─ ",
            (_, false) => "├─ ",
        };
        writeln!(out, "{branch}{}", label(view, tree, node))?;
        above.push(is_last);
    }
    Ok(())
}

/// A node's symbol, with the text of a token unless the name says it all.
fn label(view: &ParseView, tree: &Tree, id: NodeId) -> String {
    let (node, is_empty) = (&tree.nodes()[id], tree.children(id).is_empty());
    let name = view.names.symbol(node.symbol);
    match node.symbol {
        Symbol::Nonterminal(_) if is_empty => format!("{name} → ε"),
        Symbol::Token(token) if view.input.is_scanned => {
            let text = view.input.text_of(&node.tokens);
            match view.names.grammar.tokens[token].literal.as_deref() == Some(text) {
                true => name.to_owned(),
                false => format!("{name} {}", quote(text)),
            }
        }
        _ => name.to_owned(),
    }
}

pub fn write_dot(out: &mut Sink, view: &ParseView, tree: &Tree) -> io::Result<()> {
    writeln!(
        out,
        r#"digraph tree {{
  graph [ordering=out, ranksep=0.3];
  node [shape=plaintext, fontname="Helvetica", width=0.3, height=0.3];
  edge [arrowhead=none];"#
    )?;
    let mut above = Vec::new();
    for Shown { node, depth, .. } in outline(view, tree) {
        let label = escape::dot(&label(view, tree, node));
        let style = match tree.nodes()[node].rule {
            Some(_) => "",
            None => r##", shape=box, style="rounded,filled", fillcolor="#e3ebf6""##,
        };
        writeln!(out, r#"  {node} [label="{label}"{style}];"#)?;
        above.truncate(depth);
        if let Some(parent) = above.last() {
            writeln!(out, "  {parent} -> {node};")?;
        }
        above.push(node);
    }
    writeln!(out, "}}")
}

/// Unlike the other two, this has a node for every reduction, also inside a list.
pub fn write_json(out: &mut Sink, view: &ParseView, tree: &Tree) -> io::Result<()> {
    let names = Notation::spelled(view.names.grammar, escape::json);
    let mut has_sibling = false;
    for visit in tree.walk() {
        match visit {
            Visit::Enter { node, .. } => {
                out.write_all(if has_sibling { b"," } else { b"" })?;
                open_json_node(out, view, &names, &tree.nodes()[node])?;
            }
            Visit::Leave(node) if tree.nodes()[node].rule.is_some() => out.write_all(b"]}")?,
            Visit::Leave(_) => out.write_all(b"}")?,
        }
        has_sibling = matches!(visit, Visit::Leave(_));
    }
    writeln!(out)
}

fn open_json_node(
    out: &mut Sink,
    view: &ParseView,
    names: &Notation,
    node: &Node,
) -> io::Result<()> {
    let name = names.symbol(node.symbol);
    let Span { start, end } = view.text.bytes_of(view.input.span_of(&node.tokens));
    write!(out, r#"{{"symbol":{name},"start":{start},"end":{end},"#)?;
    match node.rule {
        Some(rule) => write!(out, r#""rule":{rule},"children":["#),
        None => {
            let text = escape::json(view.input.text_of(&node.tokens));
            write!(out, r#""text":{text}"#)
        }
    }
}
