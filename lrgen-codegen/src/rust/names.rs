//! Rust identifiers for the grammar's names.

use lrgen_core::grammar::{Grammar, Token, TokenId};
use lrgen_core::index::IndexVec;
use proc_macro2::{Spacing, TokenTree};
use rustc_hash::FxHashSet;
use unicode_ident::{is_xid_continue, is_xid_start};

use super::lexed::is_punct;

const KEYWORDS: &[&str] = &[
    "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "do", "dyn",
    "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if", "impl", "in", "let",
    "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub", "ref", "return",
    "static", "struct", "trait", "true", "try", "type", "typeof", "unsafe", "unsized", "use",
    "virtual", "where", "while", "yield",
];

/// Not even `r#` makes identifiers of these.
const PATH_KEYWORDS: &[&str] = &["_", "Self", "crate", "self", "super"];

#[rustfmt::skip]
const MARKS: &[(char, &str)] = &[
    ('!', "Bang"), ('"', "DoubleQuote"), ('#', "Hash"), ('$', "Dollar"), ('%', "Percent"), ('&', "Amp"),
    ('\'', "Quote"), ('(', "LParen"), (')', "RParen"), ('*', "Star"), ('+', "Plus"), (',', "Comma"),
    ('-', "Minus"), ('.', "Dot"), ('/', "Slash"), (':', "Colon"), (';', "Semicolon"), ('<', "Lt"),
    ('=', "Eq"), ('>', "Gt"), ('?', "Question"), ('@', "At"), ('[', "LBracket"), ('\\', "Backslash"),
    (']', "RBracket"), ('^', "Caret"), ('_', "Underscore"), ('`', "Backtick"), ('{', "LBrace"), ('|', "Pipe"),
    ('}', "RBrace"), ('~', "Tilde"), (' ', "Space"), ('\t', "Tab"), ('\n', "Newline"), ('\r', "CarriageReturn"),
];

pub(super) fn is_keyword(word: &str) -> bool {
    KEYWORDS.contains(&word)
}

/// Hands out identifiers that differ from one another.
#[derive(Default)]
pub(crate) struct Namespace {
    taken: FxHashSet<String>,
}

impl Namespace {
    /// Returns `wanted`, with a suffix if it is taken and with `r#` if it is a keyword. It must
    /// hold only the characters of an identifier.
    pub(crate) fn claim(&mut self, wanted: &str) -> String {
        let base = if PATH_KEYWORDS.contains(&wanted) {
            format!("{wanted}_")
        } else {
            wanted.to_owned()
        };
        let mut candidates = [base]
            .into_iter()
            .chain((2..).map(|number| format!("{wanted}_{number}")));
        let name = candidates
            .find(|name| self.taken.insert(name.clone()))
            .expect("the candidates never run out");
        if is_keyword(&name) {
            format!("r#{name}")
        } else {
            name
        }
    }
}

/// The variant of `Token` for each token; none for `$end` and `error`.
pub(crate) fn variants(grammar: &Grammar) -> IndexVec<TokenId, Option<String>> {
    let mut namespace = Namespace::default();
    let mut variants = IndexVec::filled(None, grammar.tokens.len());
    // Names that are already identifiers are claimed first. So if `a_b` and `a.b` are both tokens,
    // it is the second that gets a suffix.
    let is_plain = |token: &Token| {
        token.name == snake(&token.name) && !PATH_KEYWORDS.contains(&token.name.as_str())
    };
    for wanted_plain in [true, false] {
        for (id, token) in grammar
            .tokens
            .entries()
            .skip(2)
            .filter(|(_, token)| is_plain(token) == wanted_plain)
        {
            let wanted = token
                .literal
                .as_deref()
                .map_or_else(|| snake(&token.name), spelled_out);
            variants[id] = Some(namespace.claim(&wanted));
        }
    }
    variants
}

/// A symbol's name with what Rust does not allow replaced by `_`.
pub(crate) fn snake(name: &str) -> String {
    let name = name.replace(|c| !is_xid_continue(c), "_");
    match name.starts_with(|c| c != '_' && !is_xid_start(c)) {
        true => format!("_{name}"),
        false => name,
    }
}

/// Whether an identifier can have this character after its first.
pub(crate) fn is_word_part(character: char) -> bool {
    is_xid_continue(character)
}

/// A symbol's name in camel case.
pub(crate) fn camel(name: &str) -> String {
    let capitalised = |word: &str| {
        let mut letters = word.chars();
        letters
            .next()
            .into_iter()
            .map(|first| first.to_ascii_uppercase())
            .chain(letters)
            .collect::<String>()
    };
    snake(name).split('_').map(capitalised).collect()
}

/// A name for literal text: `LtEq` for `<=`, `ElseIf` for `else if`.
fn spelled_out(text: &str) -> String {
    let has_words = text.contains(|c: char| c.is_ascii_alphanumeric());
    let mut words = String::new();
    for character in text.chars() {
        match MARKS.iter().find(|&&(mark, _)| mark == character) {
            _ if character.is_ascii_alphanumeric() => words.push(character),
            Some((' ' | '_', _)) if has_words => words.push('_'),
            Some((_, name)) => words.extend(["_", name, "_"]),
            None => words.push_str(&format!("_U{:04X}_", u32::from(character))),
        }
    }
    match camel(&words) {
        name if name.starts_with(char::is_alphabetic) => name,
        digits => format!("Text{digits}"),
    }
}

/// Whether `::` comes just before the token at `at`.
pub(crate) fn is_after_path_separator(trees: &[TokenTree], at: usize) -> bool {
    matches!(&trees[..at], [.., TokenTree::Punct(first), second]
        if first.as_char() == ':' && first.spacing() == Spacing::Joint && is_punct(second, ':'))
}
