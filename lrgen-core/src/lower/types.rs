//! Tags and the fields of `%union`, and how types compare.

use rustc_hash::FxHashMap;

use super::Lowering;
use crate::diagnostic::Span;
use crate::grammar::ValueType;
use crate::syntax::ast::File;
use crate::syntax::host_code::{self, Dialect, Marks, TypeDepth};

/// What every `%union` holds.
#[derive(Default)]
pub(super) struct Union<'f> {
    /// The `name: Type` pairs. A union in another language has none.
    pub fields: FxHashMap<&'f str, Span>,
    /// The first member that is no such pair.
    pub foreign_member: Option<Span>,
}

impl<'f> Union<'f> {
    pub fn of(file: &File<'f>) -> Self {
        let mut union = Self::default();
        for &body in file.unions.iter().filter(|_| file.dialect == Dialect::Rust) {
            union.read(file.text, body);
        }
        union
    }

    fn read(&mut self, text: &'f str, body: Span) {
        let mut marks = Marks::new(text, body, Dialect::Rust);
        let mut depth = TypeDepth::default();
        // The name of the field that is open, and where its type or else the next member starts.
        let (mut name, mut start) = (None, body.start);
        while let Some((at, mark)) = marks.next() {
            match mark {
                b':' if text[at..].starts_with("::") => marks.at += 1,
                b':' if depth.is_outermost() => {
                    let before = text[body.start..at].trim_end();
                    let next =
                        &before[before.len() - host_code::word_before(before.as_bytes()).len()..];
                    // A line break may be all that ends the field before.
                    let end = body.start + before.len() - next.len();
                    if name.is_some() && start <= end {
                        self.close(text, name, Span::new(start, end));
                    }
                    (name, start) = (Some(next), at + 1);
                }
                b',' | b';' if depth.is_outermost() => {
                    self.close(text, name, Span::new(start, at));
                    (name, start) = (None, at + 1);
                }
                _ => depth.pass(text, at),
            }
        }
        self.close(text, name, Span::new(start, body.end));
    }

    fn close(&mut self, text: &str, name: Option<&'f str>, rest: Span) {
        if let Some(name) = name {
            self.fields.insert(name, host_code::trim(text, rest));
            return;
        }
        let mut marks = Marks::new(text, rest, Dialect::Rust);
        let is_code = |piece: &Span| !text[piece.range()].starts_with('/');
        let pieces = std::iter::from_fn(|| marks.next_piece()).filter(is_code);
        self.foreign_member = self.foreign_member.or(pieces.reduce(Span::to));
    }
}

impl Lowering<'_> {
    /// The type that the tag at `span` names.
    pub(super) fn written_type(&self, span: Span) -> ValueType {
        let field = self.union_fields.get(&self.file.text[span.range()]);
        let code = self.file.code(field.copied().unwrap_or(span));
        let mentioned = self
            .arguments
            .iter()
            .filter(|(name, _)| host_code::words(&code.text).any(|it| it == *name));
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
