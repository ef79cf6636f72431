//! A line of the input with carets under a span.

use super::heap::{String, ToString, format};
use super::location::line_start;
use super::span::Span;

/// How many characters of a long line are shown before the span, in it, and after it.
const CONTEXT: usize = 60;
const TAB: &str = "    ";

/// The line, numbered `number`, where `span` starts, and under it the carets.
pub(super) fn excerpt(text: &str, span: Span, number: usize) -> String {
    let start = text.floor_char_boundary(span.start);
    let rest = text[start..].split('\n').next().unwrap_or("");
    let rest = rest.strip_suffix('\r').unwrap_or(rest);
    let (marked, after) = rest.split_at(rest.ceil_char_boundary(span.end.saturating_sub(start)));
    let before = &text[line_start(text, start)..start];

    let before = match before.char_indices().nth_back(CONTEXT) {
        Some((cut, _)) => format!("...{}", printable(&before[cut..])),
        None => printable(before),
    };
    let shortened = |part: &str| match part.char_indices().nth(CONTEXT) {
        Some((cut, _)) => format!("{}...", printable(&part[..cut])),
        None => printable(part),
    };
    let (marked, after) = (shortened(marked), shortened(after));
    let number = number.to_string();
    let margin = " ".repeat(number.len());
    let (indent, carets) = (
        " ".repeat(width(&before)),
        "^".repeat(width(&marked).max(1)),
    );
    format!("{number} | {before}{marked}{after}\n{margin} | {indent}{carets}")
}

/// `text` with nothing in it that moves a terminal's cursor in its own way.
fn printable(text: &str) -> String {
    let is_bidi_control = |c| matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.replace('\t', TAB)
        .replace(|c: char| c.is_control() || is_bidi_control(c), "\u{fffd}")
}

fn width(text: &str) -> usize {
    text.chars().map(char_width).sum()
}

/// The columns that a terminal gives a character: the main blocks of combining marks take none, and
/// those of East Asian scripts and emoji take two.
fn char_width(character: char) -> usize {
    match u32::from(character) {
        0x300..=0x36f | 0x483..=0x489 | 0x591..=0x5bd | 0x64b..=0x65f | 0x1160..=0x11ff => 0,
        0x1ab0..=0x1aff | 0x1dc0..=0x1dff | 0x200b..=0x200f | 0x2060..=0x2064 | 0x20d0..=0x20ff => {
            0
        }
        0x3099..=0x309a | 0xfe00..=0xfe0f | 0xfe20..=0xfe2f | 0xfeff | 0xe0100..=0xe01ef => 0,
        0x1100..=0x115f | 0x2e80..=0x303e | 0x3041..=0xa4cf | 0xac00..=0xd7a3 | 0xf900..=0xfaff => {
            2
        }
        0xfe30..=0xfe6f | 0xff01..=0xff60 | 0xffe0..=0xffe6 | 0x20000..=0x3fffd => 2,
        0x231a..=0x231b | 0x2614..=0x2615 | 0x26a1 | 0x2705 | 0x2728 | 0x274c | 0x2753..=0x2755 => {
            2
        }
        0x2b50 | 0x1f300..=0x1f64f | 0x1f680..=0x1f6ff | 0x1f7e0..=0x1f7eb | 0x1f90c..=0x1faff => 2,
        _ => 1,
    }
}
