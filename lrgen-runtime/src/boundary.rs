//! Rounds byte offsets to the boundaries between characters. `str` has such methods only from Rust 1.91.

/// The last boundary at or before `offset`. An offset past the end of `text` gives that end.
#[inline]
pub(super) fn floor_boundary(text: &str, offset: usize) -> usize {
    match text.as_bytes().get(offset) {
        None => text.len(),
        Some(&byte) if is_continuation(byte) => start_of_character(text.as_bytes(), offset),
        Some(_) => offset,
    }
}

/// Where the character that holds the byte at `at` starts. `bytes` need not be UTF-8: a byte that
/// continues no character counts as one.
pub(super) fn start_of_character(bytes: &[u8], at: usize) -> usize {
    if !bytes.get(at).is_some_and(|&byte| is_continuation(byte)) {
        return at.min(bytes.len());
    }
    let lead = (at.saturating_sub(3)..at).rfind(|&lead| !is_continuation(bytes[lead]));
    // The first byte of a character has as many leading ones as the character has bytes.
    lead.filter(|&lead| at - lead < bytes[lead].leading_ones() as usize)
        .unwrap_or(at)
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
