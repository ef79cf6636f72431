//! Tells the language of a grammar's code.

use super::syntax::File;
use crate::diagnostic::Span;
use crate::grammar::Language;

pub(super) fn detect(file: &File) -> Language {
    let include = file.blocks.iter().find_map(|block| {
        let code = &file.text[block.range()];
        let at = block.start + code.find("\n#include")? + 1;
        Some(Span::new(at, at + "#include".len()))
    });
    include.map_or(Language::Undecided, |span| Language::Foreign("C", span))
}
