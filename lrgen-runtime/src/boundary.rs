//! Rounds byte offsets to the boundaries between characters. `str` has such methods only from Rust 1.91.

/// The last boundary at or before `offset`. An offset past the end of `text` gives that end.
#[inline]
pub(super) fn floor_boundary(text: &str, offset: usize) -> usize {
    match text.as_bytes().get(offset) {
        None => text.len(),
        Some(&byte) if is_continuation(byte) => start_of_character(text, offset),
        Some(_) => offset,
    }
}

#[cold]
fn start_of_character(text: &str, inside: usize) -> usize {
    let start = (0..inside).rfind(|&at| text.is_char_boundary(at));
    start.unwrap_or(0)
}

/// The first boundary at or after `offset`. An offset past the end of `text` gives that end.
pub(super) fn ceil_boundary(text: &str, offset: usize) -> usize {
    let boundary = (offset..text.len()).find(|&at| text.is_char_boundary(at));
    boundary.unwrap_or(text.len())
}

/// Whether `byte` is the second, third or fourth byte of a character in UTF-8.
#[inline]
pub(super) fn is_continuation(byte: u8) -> bool {
    byte & 0xc0 == 0x80
}
