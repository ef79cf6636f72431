//! The parse tree, as an outline, for Graphviz, and as JSON. Nothing here recurses.

use std::io::{self, Write};

use lrgen_core::grammar::Symbol;
use lrgen_core::trace::{Node, Tree, Visit};

use super::ParseView;
use super::input::quote;
use crate::escape;
use crate::notation::Notation;
use crate::output::Sink;

/// How deep an outline is indented. Indenting all the way would make its size quadratic.
const MAX_INDENT: usize = 64;

/// Below [`MAX_INDENT`], a line gives its depth and shows only the nearest levels.
pub fn write_text(out: &mut Sink, view: &ParseView, tree: &Tree) -> io::Result<()> {
    // For each node above this one, whether it is its parent's last.
    let mut above: Vec<bool> = Vec::new();
    for visit in tree.walk() {
        let Visit::Enter { node, is_last } = visit else {
            above.pop();
            continue;
        };
        let depth = above.len();
        let first_level = match depth > MAX_INDENT {
            true => depth - depth % (MAX_INDENT / 4),
            false => depth.min(1),
        };
        if depth > MAX_INDENT {
            write!(out, "[depth {depth}] ")?;
        }
        for &is_last in &above[first_level..] {
            out.write_all(if is_last { "   " } else { "│  " }.as_bytes())?;
        }
        let branch = match (depth, is_last) {
            (0, _) => "",
            (_, true) => "└─ ",
            (_, false) => "├─ ",
        };
        let is_empty = tree.children(node).is_empty();
        writeln!(
            out,
            "{branch}{}",
            label(view, &tree.nodes()[node], is_empty)
        )?;
        above.push(is_last);
    }
    Ok(())
}

/// A node's symbol, with the text of a token unless the name says it all.
fn label(view: &ParseView, node: &Node, is_empty: bool) -> String {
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
    for (id, node) in tree.nodes().entries() {
        let label = escape::dot(&label(view, node, tree.children(id).is_empty()));
        let style = match node.rule {
            Some(_) => "",
            None => r##", shape=box, style="rounded,filled", fillcolor="#e3ebf6""##,
        };
        writeln!(out, r#"  {id} [label="{label}"{style}];"#)?;
        for child in tree.children(id) {
            writeln!(out, "  {id} -> {child};")?;
        }
    }
    writeln!(out, "}}")
}

pub fn write_json(out: &mut Sink, view: &ParseView, tree: &Tree) -> io::Result<()> {
    let names = Notation::spelled(view.names.grammar, escape::json);
    let mut has_sibling = false;
    for visit in tree.walk() {
        match visit {
            Visit::Enter { node, .. } => {
                let node = &tree.nodes()[node];
                let (name, span) = (names.symbol(node.symbol), view.input.span_of(&node.tokens));
                let (comma, start, end) =
                    (if has_sibling { "," } else { "" }, span.start, span.end);
                write!(
                    out,
                    r#"{comma}{{"symbol":{name},"start":{start},"end":{end},"#
                )?;
                match node.rule {
                    Some(rule) => write!(out, r#""rule":{rule},"children":["#)?,
                    None => {
                        let text = escape::json(view.input.text_of(&node.tokens));
                        write!(out, r#""text":{text}"#)?;
                    }
                }
            }
            Visit::Leave(node) if tree.nodes()[node].rule.is_some() => out.write_all(b"]}")?,
            Visit::Leave(_) => out.write_all(b"}")?,
        }
        has_sibling = matches!(visit, Visit::Leave(_));
    }
    writeln!(out)
}
