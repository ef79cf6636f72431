//! Token sequences for parsers with no scanner, written as words: `"NUM + NUM"`.

use std::ops::Range;

/// Each word of `text` as a token, with its bytes.
pub fn tokens<T>(text: &str, token: impl Fn(&str) -> T) -> Vec<(T, Range<usize>)> {
    let with_span = |word: &str| {
        let start = word.as_ptr().addr() - text.as_ptr().addr();
        (token(word), start..start + word.len())
    };
    text.split_whitespace().map(with_span).collect()
}

/// The token called `word` or `'word'`.
pub fn named<T>(word: &str, from_name: impl Fn(&str) -> Option<T>) -> T {
    let token = from_name(word).or_else(|| from_name(&format!("'{word}'")));
    token.unwrap_or_else(|| panic!("no token is called {word}"))
}

/// The tokens of `$text` for the parser in the module `$parser`. With `$valued`, a number is that token.
#[macro_export]
macro_rules! input {
    ($parser:ident, $text:expr $(, $valued:ident)?) => {
        $crate::inputs::tokens($text, |word| {
            $(if let Ok(number) = word.parse() {
                return $parser::Token::$valued(number);
            })?
            $crate::inputs::named(word, $parser::Token::from_name)
        })
    };
}
pub use input;

/// Inserts `token` somewhere, or removes one, or puts `token` in its place.
pub fn damage<T>(tokens: &mut Vec<T>, token: T, random: &mut fastrand::Rng) {
    match random.u8(..3) {
        1 if !tokens.is_empty() => _ = tokens.remove(random.usize(..tokens.len())),
        2 if !tokens.is_empty() => *random.choice(&mut *tokens).unwrap() = token,
        _ => tokens.insert(random.usize(..=tokens.len()), token),
    }
}
