//! Blocks by indentation, lines that are joined inside brackets, and heredocs.

use lrgen_runtime::Span;

lrgen_runtime::include_parser!(outline);

pub use outline::{Token, parse, scan};

/// A logical line, which may take several lines of the text.
#[derive(Debug)]
pub struct Line<'input> {
    /// From its first token to its last.
    pub span: Span,
    /// The text of each of its heredocs.
    pub heredocs: Vec<&'input str>,
    /// The lines that are indented under it.
    pub block: Vec<Line<'input>>,
}

/// The column that `indentation` leads to, as Python counts it.
fn width(indentation: &str) -> usize {
    indentation.chars().fold(0, |column, blank| match blank {
        '\t' => (column / 8 + 1) * 8,
        '\x0C' => 0,
        _ => column + 1,
    })
}

/// How much of `rest` comes before the first line that is just `word`.
fn heredoc_length(rest: &str, word: &str) -> Option<usize> {
    let body = rest
        .split_inclusive('\n')
        .take_while(|line| line.trim_end() != word);
    Some(body.map(str::len).sum()).filter(|&length| length < rest.len())
}
