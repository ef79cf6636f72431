//! Numbers, character literals and strings: their values, and the one way each literal is spelt.

use std::borrow::Cow;
use std::fmt::Write;

use crate::diagnostic::{Code, Diagnostic, Span};

/// The escapes of C that are a letter, each with the character it stands for.
const LETTER_ESCAPES: [(char, char); 7] = [
    ('a', '\x07'),
    ('b', '\x08'),
    ('f', '\x0C'),
    ('n', '\n'),
    ('r', '\r'),
    ('t', '\t'),
    ('v', '\x0B'),
];

enum Escaped {
    Character(char),
    /// Several of these may spell one character in UTF-8.
    Byte(u8),
}

/// The text that `span`, the inside of a literal, stands for. A bad escape is read as `?`.
pub(crate) fn unescape<'t>(
    text: &'t str,
    span: Span,
    mut on_error: impl FnMut(Diagnostic),
) -> Cow<'t, str> {
    let mut rest = &text[span.range()];
    if !rest.contains('\\') {
        return rest.into();
    }
    let mut bytes = Vec::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        bytes.extend(plain.as_bytes());
        let (len, escaped) = read_escape(escape);
        match escaped {
            Some(Escaped::Byte(byte)) => bytes.push(byte),
            // A backslash before a line end joins two lines.
            None if escape[..len].ends_with('\n') => {}
            Some(Escaped::Character(it)) => bytes.extend(it.encode_utf8(&mut [0; 4]).as_bytes()),
            None => {
                let start = span.end - escape.len();
                on_error(bad_escape(
                    &escape[..len],
                    Span::new(start - 1, start + len),
                ));
                bytes.push(b'?');
            }
        }
        rest = &escape[len..];
    }
    bytes.extend(rest.as_bytes());
    let characters = bytes.utf8_chunks().flat_map(|chunk| {
        let latin_1 = chunk.invalid().iter().map(|&byte| char::from(byte));
        chunk.valid().chars().chain(latin_1)
    });
    characters.collect()
}

/// The value of a decimal or hexadecimal number, if it is one and fits in 32 bits.
pub(crate) fn number(text: &str) -> Option<usize> {
    let number = match text.strip_prefix("0x").or(text.strip_prefix("0X")) {
        Some(digits) => u32::from_str_radix(digits, 16),
        None => text.parse(),
    };
    number.ok().map(|number| number as usize)
}

fn bad_escape(escape: &str, span: Span) -> Diagnostic {
    Code::BadEscape
        .error(format!("`\\{escape}` is not a valid escape"))
        .label(span, "")
        .note(r#"the escapes are \a \b \f \n \r \t \v \\ \' \" \?, \177, \x7F and \u{1F600}"#)
}

/// The length and the meaning of what follows a backslash.
fn read_escape(escape: &str) -> (usize, Option<Escaped>) {
    let number = |from: usize, most: usize, radix: u32| {
        let digits = escape[from..].chars().take(most);
        let end = from + digits.take_while(|digit| digit.is_digit(radix)).count();
        (end, u32::from_str_radix(&escape[from..end], radix).ok())
    };
    let byte = |(end, value): (usize, Option<u32>)| {
        let byte = value.and_then(|value| u8::try_from(value).ok());
        (end, byte.map(Escaped::Byte))
    };
    let character = |value: Option<u32>| value.and_then(char::from_u32).map(Escaped::Character);
    match escape.chars().next() {
        None => (0, None),
        Some('\r') if escape.starts_with("\r\n") => (2, None),
        Some('0'..='7') => byte(number(0, 3, 8)),
        Some('x') => byte(number(1, usize::MAX, 16)),
        Some('u') if escape.starts_with("u{") => match number(2, 6, 16) {
            (end, value) if escape[end..].starts_with('}') => (end + 1, character(value)),
            (end, _) => (end, None),
        },
        Some(letter @ ('u' | 'U')) => {
            let digits = if letter == 'u' { 4 } else { 8 };
            let (end, value) = number(1, digits, 16);
            (end, character(value.filter(|_| end == digits + 1)))
        }
        Some(same @ ('\\' | '\'' | '"' | '?')) => (1, Some(Escaped::Character(same))),
        Some(other) => {
            let known = LETTER_ESCAPES.iter().find(|escape| escape.0 == other);
            (other.len_utf8(), known.map(|it| Escaped::Character(it.1)))
        }
    }
}

/// `text` between two `quote`s, with only the escapes that it needs.
pub(crate) fn quoted(text: &str, quote: char) -> String {
    let mut spelling = String::from(quote);
    for character in text.chars() {
        let code = u32::from(character);
        let letter = LETTER_ESCAPES.iter().find(|escape| escape.1 == character);
        // Writing to a string cannot fail.
        let _ = match (character, letter) {
            (_, Some((letter, _))) => write!(spelling, "\\{letter}"),
            _ if character == quote || character == '\\' => write!(spelling, "\\{character}"),
            ('\0'..='\x1F' | '\x7F'..='\u{A0}', _) => write!(spelling, "\\{code:03o}"),
            ('\u{A1}'.., _) if character.is_whitespace() => write!(spelling, "\\u{code:04x}"),
            _ => spelling.write_char(character),
        };
    }
    spelling.push(quote);
    spelling
}
