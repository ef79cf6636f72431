//! Reads settings such as `ports = [80, 443];`, with `logos` as the scanner and no code between it
//! and the parser.

use std::num::ParseIntError;

use logos::Logos;

lrgen_runtime::include_parser!(settings);

pub use self::settings::Error;

/// The tokens, as `logos` makes them and the parser takes them.
#[derive(Logos)]
#[logos(skip r"\s+", error = Fault)]
enum Lexeme<'input> {
    #[regex("[a-z_]+")]
    Name(&'input str),
    #[regex(r#""[^"]*""#, |lexer| lexer.slice().trim_matches('"'))]
    Text(&'input str),
    #[regex("-?[0-9]+", |lexer| lexer.slice().parse().map_err(Fault::BadNumber))]
    Number(i64),
    #[token("=")]
    Equals,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token("[")]
    Open,
    #[token("]")]
    Close,
}

/// What the scanner fails with. [`Error`] gives it back through `scanner_error`.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Fault {
    /// No token starts so.
    #[default]
    NoToken,
    /// A number does not fit.
    BadNumber(ParseIntError),
}

/// A name and its value.
pub type Setting<'input> = (&'input str, Value<'input>);

/// What a setting is set to.
#[derive(Debug, PartialEq)]
pub enum Value<'input> {
    /// `8`.
    Number(i64),
    /// `"text"`.
    Text(&'input str),
    /// `[80, 443]`.
    List(Vec<i64>),
}

/// The settings in `text`, in order.
pub fn parse(text: &str) -> Result<Vec<Setting<'_>>, Error> {
    settings::parse_tokens(Lexeme::lexer(text).spanned()).map_err(|error| error.locate(text))
}
