//! Keeps the user's items from changing what lrgen's own code means.
//!
//! That code reaches the standard library by full paths, but for the sake of its readers it writes
//! `usize` and `let value` plainly. An item such as `struct usize` or `const value` would capture
//! those. So in a grammar that has one, the plain word is respelled throughout lrgen's code.
//!
//! That code also holds the user's types, in which the word must keep the user's meaning. There it
//! is written as a raw identifier, `r#usize`, which is the same name to Rust and is not respelled.

use std::ops::Range;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use super::items::{Declared, DeclaredAs};
use super::lexed::{is_any_word, is_punct};
use super::names::is_after_path_separator;

const PRIMITIVES: &str =
    "bool char f32 f64 i8 i16 i32 i64 i128 isize str u8 u16 u32 u64 u128 usize";

/// Each word that the user's items capture, with lrgen's spelling in its place.
#[derive(Clone, Default)]
pub(crate) struct Shadows(Vec<(String, String)>);

impl Shadows {
    pub(crate) fn new<'a>(declared: impl Iterator<Item = &'a Declared>) -> Self {
        let respelling = |Declared { name, kind, .. }: &Declared| {
            let is_primitive = PRIMITIVES.split(' ').any(|it| it == name);
            let spelling = match kind {
                DeclaredAs::StandardImport | DeclaredAs::Function => return None,
                _ if is_primitive => format!("::core::primitive::{name}"),
                DeclaredAs::Pattern if name.starts_with(char::is_lowercase) => {
                    format!("__local_{name}")
                }
                _ => return None,
            };
            (!name.starts_with("r#")).then(|| (name.clone(), spelling))
        };
        Self(declared.filter_map(respelling).collect())
    }

    /// A type of the user's, in the form that [`avoid`](Self::avoid) leaves alone.
    pub(crate) fn protect(&self, text: &str) -> String {
        self.respell(text, |(word, _)| format!("r#{word}"))
    }

    /// lrgen's code, with the captured words respelled.
    pub(crate) fn avoid(&self, text: &str) -> String {
        self.respell(text, |(_, spelling)| spelling.clone())
    }

    fn respell(&self, text: &str, spell: fn(&(String, String)) -> String) -> String {
        let mut found = Vec::new();
        if !self.0.is_empty() {
            self.find(
                text.parse().unwrap_or_default(),
                Delimiter::None,
                &mut found,
            );
        }
        let (mut result, mut copied) = (String::new(), 0);
        for (range, shadow) in found {
            // `x:usize` must not become `x:::core`.
            let gap = if text[..range.start].ends_with(':') {
                " "
            } else {
                ""
            };
            result.extend([&text[copied..range.start], gap, &spell(shadow)]);
            copied = range.end;
        }
        result + &text[copied..]
    }

    fn find<'a>(
        &'a self,
        code: TokenStream,
        around: Delimiter,
        found: &mut Vec<(Range<usize>, &'a (String, String))>,
    ) {
        let trees = Vec::from_iter(code);
        for (at, tree) in trees.iter().enumerate() {
            match tree {
                TokenTree::Group(_) if at > 0 && is_punct(&trees[at - 1], '#') => {}
                TokenTree::Group(group) => self.find(group.stream(), group.delimiter(), found),
                TokenTree::Ident(word) if is_looked_up(&trees, at, around) => {
                    let shadow = self.0.iter().find(|it| *word == it.0);
                    found.extend(shadow.map(|it| (word.span().byte_range(), it)));
                }
                _ => {}
            }
        }
    }
}

/// Whether Rust looks for the word at `at` among the module's items. It does not if the word is a
/// field, a method, a variant, a lifetime, or the later part of a path.
fn is_looked_up(trees: &[TokenTree], at: usize, around: Delimiter) -> bool {
    let is_mark = |at: usize, mark| trees.get(at).is_some_and(|it| is_punct(it, mark));
    let is_field = around == Delimiter::Brace && is_mark(at + 1, ':') && !is_mark(at + 2, ':');
    match &trees[..at] {
        [.., first, second] if is_punct(first, '.') && is_punct(second, '.') => true,
        // Each variant of a generated enum has a doc comment.
        [.., hash, TokenTree::Group(_)] if is_punct(hash, '#') => false,
        [.., last]
            if is_punct(last, '.') || is_punct(last, '\'') || is_any_word(last, &["fn", "pub"]) =>
        {
            false
        }
        [.., last] if is_any_word(last, &["let", "mut"]) => true,
        _ => !is_field && !is_after_path_separator(trees, at),
    }
}
