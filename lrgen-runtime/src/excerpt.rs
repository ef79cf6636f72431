//! A line of the input with carets under a span.

use super::boundary::{ceil_boundary, floor_boundary};
use super::heap::{String, ToString, format};
use super::span::Span;

/// How many characters of a long line are shown before the span, in it, and after it.
const CONTEXT: usize = 60;
/// How many bytes are read on each side of an offset: enough for more than `CONTEXT` characters. The
/// bound keeps the cost of an excerpt independent of the length of the line.
const WINDOW: usize = 4 * (CONTEXT + 2);
const TAB: &str = "    ";

/// The line, numbered `number`, where `span` starts, and under it the carets.
pub(super) fn excerpt(text: &str, span: Span, number: usize) -> String {
    let start = floor_boundary(text, span.start);
    let end = ceil_boundary(text, span.end.max(start));
    let (before, marked) = (line_before(text, start), line_after(text, start));
    let (marked, after) = match marked.split_at_checked(end - start) {
        Some((marked, _)) => (marked, line_after(text, end)),
        None => (marked, ""),
    };
    let (before, marked, after) = (tail(before), head(marked), head(after));
    let margin = number.to_string().len();
    let (indent, carets) = (
        " ".repeat(width(&before)),
        "^".repeat(width(&marked).max(1)),
    );
    let line = format!("{number} | {before}{marked}{after}");
    let (context, line) = (
        last_line_with_text(text, start, number, margin),
        line.trim_end(),
    );
    format!("{context}{line}\n{:margin$} | {indent}{carets}", "")
}

/// For an error at the end of input after trailing blank lines, the last line that has any text. The
/// error's own line would show the reader nothing. For any other error, the empty string.
fn last_line_with_text(text: &str, start: usize, number: usize, margin: usize) -> String {
    let end = if start == text.len() {
        text.trim_end().len()
    } else {
        start
    };
    let lines_back = text[end..start].matches('\n').count();
    if end == 0 || lines_back == 0 {
        return String::new();
    }
    let number = number.saturating_sub(lines_back);
    format!("{number:margin$} | {}\n", tail(line_before(text, end)))
}

/// The part of its line that comes before `offset`, cut to `WINDOW` bytes.
fn line_before(text: &str, offset: usize) -> &str {
    let window = &text[floor_boundary(text, offset.saturating_sub(WINDOW))..offset];
    let line_break = window.bytes().rposition(|byte| byte == b'\n');
    let line = &window[line_break.map_or(0, |at| at + 1)..];
    let line = line.trim_start_matches('\u{feff}');
    match text[offset..].starts_with('\n') {
        true => line.strip_suffix('\r').unwrap_or(line),
        false => line,
    }
}

/// The rest of the line from `offset` on, cut to `WINDOW` bytes.
fn line_after(text: &str, offset: usize) -> &str {
    let window = &text[offset..ceil_boundary(text, offset + WINDOW)];
    let Some(line_break) = window.bytes().position(|byte| byte == b'\n') else {
        return window;
    };
    let line = &window[..line_break];
    line.strip_suffix('\r').unwrap_or(line)
}

/// The first `CONTEXT` characters of `part`, with dots if there are more.
fn head(part: &str) -> String {
    match part.char_indices().nth(CONTEXT) {
        Some((cut, _)) => format!("{}...", printable(&part[..cut])),
        None => printable(part),
    }
}

/// The last `CONTEXT` characters of `part`, with dots if there are more.
fn tail(part: &str) -> String {
    match part.char_indices().nth_back(CONTEXT) {
        Some((cut, last)) => format!("...{}", printable(&part[cut + last.len_utf8()..])),
        None => printable(part),
    }
}

/// `text` with tabs expanded, and with U+FFFD for each character that would break the line, reorder
/// it or control the terminal. Any of these would move the text away from its carets.
fn printable(text: &str) -> String {
    let is_layout_control = |c| matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.replace('\t', TAB)
        .replace(|c: char| c.is_control() || is_layout_control(c), "\u{fffd}")
}

fn width(text: &str) -> usize {
    text.chars().map(char_width).sum()
}

/// The columns that a terminal gives a character.
fn char_width(character: char) -> usize {
    let code = u32::from(character);
    let is_invisible =
        matches!(code, 0xad | 0x1160..=0x11ff | 0x200b..=0x200f | 0x2060..=0x2064 | 0xfeff);
    if is_invisible || is_combining(character) {
        return 0;
    }
    1 + WIDE.partition_point(|&edge| edge <= code) % 2
}

/// `core` has a table of the combining characters but no function to ask it. It shows through
/// `escape_debug`, which escapes such a character when it stands alone, but not after another one.
fn is_combining(character: char) -> bool {
    character.escape_debug().len() > 2 && format!(" {character}").escape_debug().count() == 2
}

/// The characters that take two columns (East Asian width W or F), as pairs: the first character of
/// a range, then the first after it. So a character is wide if an odd number of these are not above it.
const WIDE: &[u32] = &[
    0x1100, 0x1160, 0x231a, 0x231c, 0x2329, 0x232b, 0x23e9, 0x23ed, 0x23f0, 0x23f1, 0x23f3, 0x23f4,
    0x25fd, 0x25ff, 0x2614, 0x2616, 0x2648, 0x2654, 0x267f, 0x2680, 0x2693, 0x2694, 0x26a1, 0x26a2,
    0x26aa, 0x26ac, 0x26bd, 0x26bf, 0x26c4, 0x26c6, 0x26ce, 0x26cf, 0x26d4, 0x26d5, 0x26ea, 0x26eb,
    0x26f2, 0x26f4, 0x26f5, 0x26f6, 0x26fa, 0x26fb, 0x26fd, 0x26fe, 0x2705, 0x2706, 0x270a, 0x270c,
    0x2728, 0x2729, 0x274c, 0x274d, 0x274e, 0x274f, 0x2753, 0x2756, 0x2757, 0x2758, 0x2795, 0x2798,
    0x27b0, 0x27b1, 0x27bf, 0x27c0, 0x2b1b, 0x2b1d, 0x2b50, 0x2b51, 0x2b55, 0x2b56, 0x2e80, 0x303f,
    0x3041, 0x3248, 0x3250, 0x4dc0, 0x4e00, 0xa4c7, 0xa960, 0xa97d, 0xac00, 0xd7a4, 0xf900, 0xfada,
    0xfe10, 0xfe6c, 0xff01, 0xff61, 0xffe0, 0xffe7, 0x16fe0, 0x1b2fc, 0x1f004, 0x1f005, 0x1f0cf,
    0x1f0d0, 0x1f18e, 0x1f18f, 0x1f191, 0x1f19b, 0x1f200, 0x1f321, 0x1f32d, 0x1f336, 0x1f337,
    0x1f37d, 0x1f37e, 0x1f394, 0x1f3a0, 0x1f3cb, 0x1f3cf, 0x1f3d4, 0x1f3e0, 0x1f3f1, 0x1f3f4,
    0x1f3f5, 0x1f3f8, 0x1f43f, 0x1f440, 0x1f441, 0x1f442, 0x1f4fd, 0x1f4ff, 0x1f53e, 0x1f54b,
    0x1f54f, 0x1f550, 0x1f568, 0x1f57a, 0x1f57b, 0x1f595, 0x1f597, 0x1f5a4, 0x1f5a5, 0x1f5fb,
    0x1f650, 0x1f680, 0x1f6c6, 0x1f6cc, 0x1f6cd, 0x1f6d0, 0x1f6d3, 0x1f6d5, 0x1f6e0, 0x1f6eb,
    0x1f6ed, 0x1f6f4, 0x1f6fd, 0x1f7e0, 0x1f7f1, 0x1f90c, 0x1f93b, 0x1f93c, 0x1f946, 0x1f947,
    0x1fa00, 0x1fa70, 0x1fb00, 0x20000, 0x3fffe,
];
