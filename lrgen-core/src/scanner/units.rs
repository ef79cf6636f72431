//! What the automaton reads at each step: a character, or a byte.
//!
//! An automaton over bytes is built as one over the first 256 characters, each of which stands for the
//! byte with its number. Any character of a pattern is then spelled out in UTF-8.

use regex_syntax::hir::translate::TranslatorBuilder;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange};
use regex_syntax::utf8::{Utf8Range, Utf8Sequences};

use super::alphabet::CharSet;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Units {
    Characters,
    Bytes,
}

impl Units {
    /// Reads patterns as `regex::Regex` does, or as `regex::bytes::Regex` does with Unicode off.
    pub fn translator(self) -> TranslatorBuilder {
        let is_text = self == Self::Characters;
        let mut builder = TranslatorBuilder::new();
        builder.unicode(is_text).utf8(is_text);
        builder
    }

    pub fn of_literal(self, bytes: &[u8]) -> Vec<char> {
        match self {
            Self::Characters => String::from_utf8_lossy(bytes).chars().collect(),
            Self::Bytes => bytes.iter().map(|&byte| byte.into()).collect(),
        }
    }

    /// The ways to read one member of `class`. Each is a sequence of sets of units.
    pub fn of_class(self, class: &Class) -> Vec<Vec<CharSet>> {
        match class {
            // In a pattern over characters, the translator lets no byte past ASCII through.
            Class::Bytes(class) => {
                let ranges = class.iter().map(|it| (it.start().into(), it.end().into()));
                vec![vec![ranges.collect()]]
            }
            Class::Unicode(class) if self == Self::Characters || class.is_ascii() => {
                vec![vec![
                    class.iter().map(|it| (it.start(), it.end())).collect(),
                ]]
            }
            Class::Unicode(class) => {
                let set = |bytes: &Utf8Range| vec![(bytes.start.into(), bytes.end.into())];
                (class.iter())
                    .flat_map(|range| Utf8Sequences::new(range.start(), range.end()))
                    .map(|sequence| sequence.as_slice().iter().map(set).collect())
                    .collect()
            }
        }
    }
}

/// A keyword's character in either case. An ASCII letter matches only ASCII, although Unicode folds
/// `ſ` to `s`: `ſelect` must not be a keyword.
pub(super) fn either_case(c: char) -> Class {
    let only = |c| ClassUnicodeRange::new(c, c);
    let mut class = ClassUnicode::new([c.to_ascii_uppercase(), c.to_ascii_lowercase()].map(only));
    if !c.is_ascii() {
        class.case_fold_simple();
    }
    Class::Unicode(class)
}
