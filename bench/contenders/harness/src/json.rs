//! The value that JSON text becomes; `flex/value.h` is the same in C.

use crate::mix;

#[derive(Debug)]
pub enum Value {
    Null,
    Bool(bool),
    Number(f64),
    String(String),
    Array(Vec<Value>),
    Object(Vec<(String, Value)>),
}

impl Value {
    pub fn checksum(&self) -> u64 {
        let text = |text: &str| text.bytes().map(u64::from).fold(4, mix);
        match self {
            Self::Null => 1,
            Self::Bool(truth) => 2 + u64::from(*truth),
            Self::Number(number) => number.to_bits(),
            Self::String(string) => text(string),
            Self::Array(elements) => elements.iter().map(Self::checksum).fold(5, mix),
            Self::Object(members) => (members.iter())
                .map(|(key, value)| mix(text(key), value.checksum()))
                .fold(6, mix),
        }
    }
}

/// A list of one, with room for four.
#[inline]
pub fn list<T>(first: T) -> Vec<T> {
    let mut list = Vec::with_capacity(4);
    list.push(first);
    list
}

/// The text of a well-formed string literal that has no surrogates.
pub fn unescape(literal: &str) -> String {
    let mut rest = &literal[1..literal.len() - 1];
    let mut text = String::with_capacity(rest.len());
    while let Some((plain, escape)) = rest.split_once('\\') {
        text.push_str(plain);
        let (character, length) = match escape.as_bytes()[0] {
            b'b' => ('\x08', 1),
            b'f' => ('\x0c', 1),
            b'n' => ('\n', 1),
            b'r' => ('\r', 1),
            b't' => ('\t', 1),
            b'u' => {
                let code = u32::from_str_radix(&escape[1..5], 16).ok();
                (code.and_then(char::from_u32).expect("a character"), 5)
            }
            other => (char::from(other), 1),
        };
        text.push(character);
        rest = &escape[length..];
    }
    text + rest
}
