//! JSON, as RFC 8259 defines it, from text to a value.
//!
//! ```
//! let value = json::parse(r#"{ "sizes": [1, 2.5e1] }"#).unwrap();
//! assert_eq!(value.to_string(), r#"{"sizes":[1,25]}"#);
//! ```

use std::borrow::Cow;
use std::fmt::{self, Display, Formatter, Write};

use lrgen_runtime::BoxError;

lrgen_runtime::include_parser!(json);

pub use self::json::parse;

/// A JSON value. A string with no escape borrows from the text.
#[derive(Clone, Debug, PartialEq)]
pub enum Value<'input> {
    /// `null`.
    Null,
    /// `true` or `false`.
    Bool(bool),
    /// A finite number.
    Number(f64),
    /// A string, unescaped.
    String(Cow<'input, str>),
    /// An array.
    Array(Vec<Value<'input>>),
    /// An object's members in order, with any repeated names.
    Object(Vec<(Cow<'input, str>, Value<'input>)>),
}

fn number(text: &str) -> Result<f64, BoxError> {
    let number: f64 = text.parse()?;
    match number.is_finite() {
        true => Ok(number),
        false => Err("the number is too large".into()),
    }
}

/// The text of a string whose escapes the scanner has found well formed.
fn unescape(mut escaped: &str) -> Result<String, BoxError> {
    let mut text = String::with_capacity(escaped.len());
    while let Some(backslash) = escaped.find('\\') {
        text.push_str(&escaped[..backslash]);
        escaped = &escaped[backslash..];
        let c = match escaped.as_bytes()[1] {
            b'u' => {
                unescape_utf16(&mut escaped, &mut text)?;
                continue;
            }
            b'b' => '\u{8}',
            b'f' => '\u{c}',
            b'n' => '\n',
            b'r' => '\r',
            b't' => '\t',
            itself => itself.into(),
        };
        text.push(c);
        escaped = &escaped[2..];
    }
    Ok(text + escaped)
}

/// Moves each leading `\uXXXX` from `escaped` to `text`. Some characters take two.
fn unescape_utf16(escaped: &mut &str, text: &mut String) -> Result<(), BoxError> {
    let units = std::iter::from_fn(|| {
        let (digits, rest) = escaped.strip_prefix("\\u")?.split_at(4);
        *escaped = rest;
        u16::from_str_radix(digits, 16).ok()
    });
    for c in char::decode_utf16(units) {
        text.push(c?);
    }
    Ok(())
}

/// Prints JSON with no white space.
impl Display for Value<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let comma = |index| if index == 0 { "" } else { "," };
        match self {
            Self::Null => f.write_str("null"),
            Self::Bool(value) => value.fmt(f),
            Self::Number(value) => value.fmt(f),
            Self::String(text) => Quoted(text).fmt(f),
            Self::Array(items) => {
                f.write_char('[')?;
                for (index, item) in items.iter().enumerate() {
                    write!(f, "{}{item}", comma(index))?;
                }
                f.write_char(']')
            }
            Self::Object(members) => {
                f.write_char('{')?;
                for (index, (name, value)) in members.iter().enumerate() {
                    write!(f, "{}{}:{value}", comma(index), Quoted(name))?;
                }
                f.write_char('}')
            }
        }
    }
}

struct Quoted<'a>(&'a str);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        for c in self.0.chars() {
            match c {
                '"' | '\\' => write!(f, "\\{c}")?,
                '\n' => f.write_str("\\n")?,
                ..' ' => write!(f, "\\u{:04x}", u32::from(c))?,
                _ => f.write_char(c)?,
            }
        }
        f.write_char('"')
    }
}
