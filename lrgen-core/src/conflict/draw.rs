//! Draws a derivation as text: brackets beneath its leaves or, if those are too wide, an outline.
//!
//! ```text
//! exp '+' exp • '*' exp
//!         └─── exp ───┘
//! └─────── exp ───────┘
//! ```

use std::ops::Range;

use super::derivation::{Derivation, NodeKind};
use crate::grammar::Grammar;
use crate::sort::sort_by_key;
use crate::wording;

/// The widest drawing with brackets.
const WIDEST: usize = 100;
/// The most lines in a drawing.
const TALLEST: usize = 40;
/// The most names shown in a chain of rules with one child each.
const CHAIN_SHOWN: usize = 3;
/// An outline stops indenting at this depth.
const DEEPEST: usize = 20;

/// A rule, or a chain of rules with one child each.
struct Bracket<'a> {
    /// From the outside in.
    names: Vec<&'a str>,
    leaves: Range<usize>,
    /// How many brackets lie around it.
    depth: usize,
    /// How many lie within it, one inside the other.
    height: usize,
}

impl Bracket<'_> {
    fn label(&self) -> String {
        match *self.names {
            [first, .., last] if self.names.len() > CHAIN_SHOWN => format!("{first} → … → {last}"),
            _ => self.names.join(" → "),
        }
    }
}

impl Derivation {
    /// The tree as lines of text, to be shown in a fixed-width font.
    pub fn draw(&self, grammar: &Grammar) -> String {
        let (leaves, brackets) = self.brackets(grammar);
        let mut lines =
            beneath_leaves(&leaves, &brackets).unwrap_or_else(|| outline(&leaves, &brackets));
        if lines.len() > TALLEST {
            let hidden = format!("… {} more lines", lines.len() - TALLEST);
            lines.splice(TALLEST / 2..lines.len() - TALLEST / 2, [hidden]);
        }
        lines.join("\n")
    }

    /// The words of the input, with `ε` for what is empty, and the brackets from the inside out.
    fn brackets<'g>(&self, grammar: &'g Grammar) -> (Vec<&'g str>, Vec<Bracket<'g>>) {
        let (mut leaves, mut closed) = (Vec::new(), Vec::new());
        let mut open: Vec<Bracket> = Vec::new();
        for node in self.nodes().iter().map(Some).chain([None]) {
            while open.len() > node.map_or(0, |node| node.depth) {
                let bracket = open.pop().expect("it is not empty");
                close(bracket, leaves.len(), &mut closed);
            }
            let Some(node) = node else { break };
            let label = node.label(grammar);
            if let NodeKind::Rule(_) | NodeKind::Empty(_) = node.kind {
                let leaves = leaves.len()..leaves.len();
                open.push(Bracket {
                    names: vec![label],
                    leaves,
                    depth: 0,
                    height: 0,
                });
            }
            match node.kind {
                NodeKind::Rule(rule) if grammar.rules[rule].rhs.is_empty() => leaves.push("ε"),
                NodeKind::Rule(_) => {}
                NodeKind::Empty(_) => leaves.push("ε"),
                NodeKind::Leaf(_) | NodeKind::Dot => leaves.push(label),
            }
        }
        measure(&mut closed);
        (leaves, closed)
    }
}

/// Ends `bracket` before the leaf at `end`. It joins the last one closed if they cover the same.
fn close<'a>(mut bracket: Bracket<'a>, end: usize, closed: &mut Vec<Bracket<'a>>) {
    bracket.leaves.end = end;
    if let Some(inner) = closed.pop_if(|inner| inner.leaves == bracket.leaves) {
        // Only the ends of a long chain are shown.
        let skipped = inner.names.len().saturating_sub(CHAIN_SHOWN);
        bracket.names.extend(&inner.names[skipped..]);
    }
    closed.push(bracket);
}

/// Sets the depth and height of brackets that are given in postorder.
fn measure(brackets: &mut [Bracket]) {
    let mut around: Vec<usize> = Vec::new();
    let mut parents = vec![None; brackets.len()];
    for position in (0..brackets.len()).rev() {
        let end = brackets[position].leaves.end;
        while around
            .pop_if(|outer| brackets[*outer].leaves.start >= end)
            .is_some()
        {}
        (brackets[position].depth, parents[position]) = (around.len(), around.last().copied());
        around.push(position);
    }
    for (position, parent) in parents.into_iter().enumerate() {
        if let Some(parent) = parent {
            brackets[parent].height = brackets[parent].height.max(brackets[position].height + 1);
        }
    }
}

fn width(text: &str) -> usize {
    text.chars().count()
}

fn beneath_leaves(leaves: &[&str], brackets: &[Bracket]) -> Option<Vec<String>> {
    let span = |columns: &[usize]| columns.iter().sum::<usize>() + columns.len() - 1;
    let mut columns: Vec<usize> = leaves.iter().map(|leaf| width(leaf)).collect();
    if span(&columns) > WIDEST {
        return None;
    }
    for bracket in brackets {
        let needed = width(&bracket.label()) + width("└  ┘");
        let missing = needed.saturating_sub(span(&columns[bracket.leaves.clone()]));
        let symbols = bracket.leaves.clone().filter(|&leaf| leaves[leaf] != "•");
        symbols
            .cycle()
            .take(missing)
            .for_each(|leaf| columns[leaf] += 1);
    }
    if span(&columns) > WIDEST {
        return None;
    }
    let words = leaves
        .iter()
        .zip(&columns)
        .map(|(leaf, &width)| format!("{leaf:^width$}"));
    let mut lines = vec![words.collect::<Vec<_>>().join(" ").trim_end().to_owned()];
    for bracket in brackets {
        lines.resize(lines.len().max(bracket.height + 2), String::new());
        let line = &mut lines[bracket.height + 1];
        let start = columns[..bracket.leaves.start].iter().sum::<usize>() + bracket.leaves.start;
        let (label, inside) = (
            format!(" {} ", bracket.label()),
            span(&columns[bracket.leaves.clone()]) - 2,
        );
        *line = format!("{line:start$}└{label:─^inside$}┘");
    }
    Some(lines)
}

/// A line for each bracket, and one for each run of leaves.
fn outline(leaves: &[&str], brackets: &[Bracket]) -> Vec<String> {
    let mut starting: Vec<&Bracket> = brackets.iter().collect();
    sort_by_key(&mut starting, |bracket| {
        (bracket.leaves.start, bracket.depth)
    });
    let mut starting = starting.into_iter().peekable();
    let (mut lines, mut ends, mut next) = (Vec::new(), Vec::new(), 0);
    let mut add = |depth: usize, text: String| lines.push("│ ".repeat(depth.min(DEEPEST)) + &text);
    while next < leaves.len() {
        while let Some(bracket) = starting.next_if(|bracket| bracket.leaves.start == next) {
            add(ends.len(), format!("{}:", bracket.label()));
            ends.push(bracket.leaves.end);
        }
        let stops = [
            ends.last().copied(),
            starting.peek().map(|bracket| bracket.leaves.start),
        ];
        let end = stops.into_iter().flatten().min().unwrap_or(leaves.len());
        add(
            ends.len(),
            wording::words(leaves[next..end].iter().copied()),
        );
        next = end;
        while ends.pop_if(|end| *end == next).is_some() {}
    }
    lines
}
