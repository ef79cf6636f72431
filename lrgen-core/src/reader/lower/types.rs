//! Tags and the fields of `%union`, and how types compare.

use rustc_hash::FxHashMap;

use super::Lowering;
use crate::diagnostic::Span;
use crate::grammar::ValueType;
use crate::reader::code::{self, Dialect, Marks, TypeDepth};
use crate::reader::syntax::File;

/// The `name: Type` pairs of every `%union`. A union in another language has none.
pub(super) fn union_fields<'f>(file: &File<'f>) -> FxHashMap<&'f str, Span> {
    let text = file.text;
    let mut fields = FxHashMap::default();
    for &body in file.unions.iter().filter(|_| file.dialect == Dialect::Rust) {
        let mut marks = Marks::new(text, body, Dialect::Rust);
        let mut depth = TypeDepth::default();
        let mut open = None;
        let mut close = |open: Option<(&'f str, usize)>, end| {
            fields
                .extend(open.map(|(name, start)| (name, code::trim(text, Span::new(start, end)))));
        };
        while let Some((at, mark)) = marks.next() {
            match mark {
                b':' if text[at..].starts_with("::") => marks.at += 1,
                b':' if depth.is_outermost() => {
                    let before = text[body.start..at].trim_end();
                    let name = &before[before.len() - code::word_before(before.as_bytes()).len()..];
                    // A line break may be all that ends the field before.
                    let name_start = body.start + before.len() - name.len();
                    close(open.filter(|&(_, start)| start <= name_start), name_start);
                    open = Some((name, at + 1));
                }
                b',' | b';' if depth.is_outermost() => close(open.take(), at),
                _ => depth.pass(text, at),
            }
        }
        close(open, body.end);
    }
    fields
}

impl Lowering<'_> {
    /// The type that the tag at `span` names.
    pub(super) fn written_type(&self, span: Span) -> ValueType {
        let field = self.union_fields.get(&self.file.text[span.range()]);
        let code = self.file.code(field.copied().unwrap_or(span));
        let mentioned = self
            .arguments
            .iter()
            .filter(|(name, _)| code::words(&code.text).any(|it| it == *name));
        let parameters = mentioned.map(|&(name, symbol)| (name.to_owned(), self.item_type(symbol)));
        ValueType::Written {
            parameters: parameters.collect(),
            code,
        }
    }
}

/// Whether two types are written alike, spaces aside.
pub(super) fn same_type(a: &ValueType, b: &ValueType) -> bool {
    let (a, b) = (a.to_string(), b.to_string());
    let is_solid = |character: &char| !character.is_whitespace();
    a.chars().filter(is_solid).eq(b.chars().filter(is_solid))
}

/// How many bytes of text a copy of the type holds.
pub(super) fn text_len(value_type: &ValueType) -> usize {
    match value_type {
        ValueType::Written { code, parameters } => {
            code.text.len() + parameters.iter().map(|it| text_len(&it.1)).sum::<usize>()
        }
        ValueType::Option(inner) | ValueType::List(inner) => text_len(inner),
        ValueType::Tuple(parts) => parts.iter().map(text_len).sum(),
        ValueType::Tree { name, .. } => name.len(),
    }
}
