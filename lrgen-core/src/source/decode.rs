//! Turns a file's bytes into text, whatever editor saved them.

use std::borrow::Cow;

use crate::diagnostic::{Code, Diagnostic};

/// The size of the largest grammar file, in bytes.
pub const MAX_FILE_BYTES: usize = 64 << 20;

/// Turns the bytes of a grammar file into the text that [`read`](crate::reader::read) takes.
///
/// They may be UTF-8, UTF-16 or UTF-32; what is not UTF-8 is read as Windows-1252. The byte-order
/// mark is dropped and line ends become LF. A lone CR ends a line unless the file has more LFs.
///
/// ```
/// let text = lrgen_core::reader::decode(b"%%\r\ns : '\xE9' ;")?;
/// assert_eq!(text, "%%\ns : 'é' ;");
/// # Ok::<(), lrgen_core::diagnostic::Diagnostic>(())
/// ```
///
/// # Errors
/// If the file is too large, or is not text.
pub fn decode(bytes: &[u8]) -> Result<String, Diagnostic> {
    Ok(replace_lone_returns(&decode_grammar(bytes)?).replace("\r\n", "\n"))
}

/// As [`decode_verbatim`], but refuses what cannot be a grammar file.
pub(super) fn decode_grammar(bytes: &[u8]) -> Result<String, Diagnostic> {
    check_size(bytes.len())?;
    let text = decode_verbatim(bytes)?;
    if is_binary(&text) {
        let error = Code::BinaryFile.error("this is a binary file, not a grammar");
        return Err(error.note("it holds control characters that text does not"));
    }
    Ok(text)
}

pub(crate) fn check_size(bytes: usize) -> Result<(), Diagnostic> {
    if bytes <= MAX_FILE_BYTES {
        return Ok(());
    }
    let mebibytes = MAX_FILE_BYTES >> 20;
    let message = format!("the file is larger than the size limit of {mebibytes} MiB");
    Err(Code::SizeLimit.error(message))
}

/// Decodes UTF-8, UTF-16 or UTF-32 and drops the byte-order mark. Bytes that are not UTF-8 are
/// read as Windows-1252, which extends Latin-1. Line ends stay as they are.
///
/// # Errors
/// If a file in UTF-16 or UTF-32 is damaged.
pub fn decode_verbatim(bytes: &[u8]) -> Result<String, Diagnostic> {
    match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => Ok(narrow(rest)),
        [0xFF, 0xFE, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, rest @ ..] => utf32(rest, u32::from_be_bytes),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        _ if is_unmarked_utf16(bytes, 1) => utf16(bytes, u16::from_le_bytes),
        _ if is_unmarked_utf16(bytes, 0) => utf16(bytes, u16::from_be_bytes),
        _ => Ok(narrow(bytes)),
    }
}

/// Turns each CR that ends a line by itself into LF. No position changes.
pub(super) fn replace_lone_returns(text: &str) -> Cow<'_, str> {
    if !text.contains('\r') {
        return text.into();
    }
    let lone = text.matches('\r').count() - text.matches("\r\n").count();
    if lone <= text.matches('\n').count() {
        return text.into();
    }
    let lines = text.split("\r\n").map(|line| line.replace('\r', "\n"));
    lines.collect::<Vec<_>>().join("\r\n").into()
}

const SAMPLE_BYTES: usize = 4096;

fn is_binary(text: &str) -> bool {
    let sample = &text.as_bytes()[..text.len().min(SAMPLE_BYTES)];
    let is_control = |byte: &&u8| matches!(byte, 0..=8 | 14..=25 | 28..=31);
    sample.iter().filter(is_control).count() > 1 + sample.len() / 20
}

/// Whether most pairs of bytes are an ASCII character with a zero at index `high`.
fn is_unmarked_utf16(bytes: &[u8], high: usize) -> bool {
    let pairs = bytes[..bytes.len().min(SAMPLE_BYTES)].chunks_exact(2);
    let is_ascii = |pair: &&[u8]| pair[high] == 0 && matches!(pair[1 - high], 9..=13 | 32..=126);
    bytes.len() % 2 == 0
        && pairs.len() > 1
        && pairs.clone().filter(is_ascii).count() > pairs.len() / 2
}

fn narrow(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    if let Ok(valid) = std::str::from_utf8(bytes) {
        return text + valid;
    }
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|&byte| windows_1252(byte)));
    }
    text
}

fn windows_1252(byte: u8) -> char {
    const FROM_0X80: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    let special = FROM_0X80.chars().nth(usize::from(byte & 0x7F));
    special.unwrap_or(char::from(byte))
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Diagnostic> {
    let units = bytes.chunks_exact(2).map(|it| unit([it[0], it[1]]));
    let text: Result<String, _> = char::decode_utf16(units).collect();
    let text = text.ok().filter(|_| bytes.len() % 2 == 0);
    text.ok_or_else(|| damaged("UTF-16"))
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String, Diagnostic> {
    let units = bytes
        .chunks_exact(4)
        .map(|it| unit([it[0], it[1], it[2], it[3]]));
    let text: Option<String> = units.map(char::from_u32).collect();
    let text = text.filter(|_| bytes.len() % 4 == 0);
    text.ok_or_else(|| damaged("UTF-32"))
}

fn damaged(encoding: &str) -> Diagnostic {
    let message = format!("the file starts as {encoding}, but is cut short, damaged or binary");
    Code::BadEncoding
        .error(message)
        .help("save it again as UTF-8")
}
