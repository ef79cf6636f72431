//! Draws a derivation as text. Brackets go beneath the input, as on the left. If that is too wide,
//! the derivation becomes an indented outline, as on the right.
//!
//! ```text
//! exp '+' exp • '*' exp        exp:
//!         └─── exp ───┘        │ exp '+'
//! └─────── exp ───────┘        │ exp:
//!                              │ │ exp • '*' exp
//! ```

use lrgen_core::diagnostic::{Bracket, BracketedInput};
use lrgen_core::phrase;

/// The most columns in a drawing with brackets.
const MAX_WIDTH: usize = 100;
/// The most lines in a drawing. The middle of a longer one is left out.
const MAX_LINES: usize = 40;
/// An outline stops indenting at this depth.
const MAX_INDENT: usize = 20;

/// The derivation as lines of text, to be shown in a fixed-width font.
pub fn draw_derivation(input: &BracketedInput) -> String {
    let mut lines = match column_widths(input) {
        Some(columns) => brackets_beneath(input, &columns),
        None => outline(input),
    };
    if lines.len() > MAX_LINES {
        let hidden = format!("… {} more lines", lines.len() - MAX_LINES);
        lines.splice(MAX_LINES / 2..lines.len() - MAX_LINES / 2, [hidden]);
    }
    lines.join("\n")
}

fn width(text: &str) -> usize {
    text.chars().count()
}

/// The width of `columns` side by side, with a space between neighbours.
fn total_width(columns: &[usize]) -> usize {
    columns.iter().sum::<usize>() + columns.len() - 1
}

/// Each bracket after those inside it, and otherwise from left to right.
fn inside_out(brackets: &[Bracket]) -> Vec<&Bracket> {
    let (mut closed, mut open) = (Vec::new(), Vec::new());
    for bracket in brackets {
        closed.extend(open.drain(bracket.depth..).rev());
        open.push(bracket);
    }
    closed.extend(open.into_iter().rev());
    closed
}

/// How wide each leaf must be for every bracket to hold its label; `None` if that is too wide.
fn column_widths(input: &BracketedInput) -> Option<Vec<usize>> {
    let mut columns: Vec<usize> = input.leaves.iter().map(|leaf| width(leaf)).collect();
    if total_width(&columns) > MAX_WIDTH {
        return None;
    }
    for bracket in inside_out(&input.brackets) {
        let needed = width(&bracket.label) + width("└  ┘");
        let missing = needed.saturating_sub(total_width(&columns[bracket.leaves.clone()]));
        let is_symbol = |&leaf: &usize| input.leaves[leaf] != BracketedInput::DOT;
        let symbols = bracket.leaves.clone().filter(is_symbol);
        for leaf in symbols.cycle().take(missing) {
            columns[leaf] += 1;
        }
    }
    (total_width(&columns) <= MAX_WIDTH).then_some(columns)
}

/// The leaves on the first line, and each bracket on the line below the lowest one inside it.
fn brackets_beneath(input: &BracketedInput, columns: &[usize]) -> Vec<String> {
    let centred =
        (input.leaves.iter().zip(columns)).map(|(leaf, &width)| format!("{leaf:^width$}"));
    let mut lines = vec![Vec::from_iter(centred).join(" ").trim_end().to_owned()];
    // For each leaf, the lowest line with something drawn beneath it.
    let mut lowest = vec![0; columns.len()];
    for Bracket { label, leaves, .. } in inside_out(&input.brackets) {
        let row = 1 + lowest[leaves.clone()].iter().max().unwrap_or(&0);
        lowest[leaves.clone()].fill(row);
        lines.resize(lines.len().max(row + 1), String::new());
        let start = columns[..leaves.start].iter().sum::<usize>() + leaves.start;
        let inside = total_width(&columns[leaves.clone()]) - width("└┘");
        let label = format!(" {label} ");
        lines[row] = format!("{:start$}└{label:─^inside$}┘", lines[row]);
    }
    lines
}

/// A line for each bracket's label, and one for each run of leaves that no bracket interrupts.
fn outline(BracketedInput { leaves, brackets }: &BracketedInput) -> Vec<String> {
    let mut lines = Vec::new();
    let mut add = |depth: usize, text: &str| lines.push("│ ".repeat(depth.min(MAX_INDENT)) + text);
    let mut brackets = brackets.iter().peekable();
    // Where each bracket around the next leaf ends, from the outermost.
    let mut ends: Vec<usize> = Vec::new();
    let mut next = 0;
    while next < leaves.len() {
        while let Some(bracket) = brackets.next_if(|bracket| bracket.leaves.start == next) {
            add(ends.len(), &format!("{}:", bracket.label));
            ends.push(bracket.leaves.end);
        }
        let next_opening = brackets.peek().map_or(leaves.len(), |it| it.leaves.start);
        let end = ends
            .last()
            .map_or(next_opening, |&end| end.min(next_opening));
        add(
            ends.len(),
            &phrase::sequence(&leaves[next..end], String::as_str),
        );
        next = end;
        ends.truncate(ends.partition_point(|&end| end > next));
    }
    lines
}
