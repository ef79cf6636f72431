//! What a tag such as `<i64>` means: a field of `%union` if there is one of that name, or else the
//! type as it is written.

use rustc_hash::FxHashMap;

use super::symbols::Symbols;
use crate::diagnostic::Span;
use crate::ebnf::Symbol;
use crate::grammar::{Defines, UserCode, ValueType};
use crate::syntax::ast::File;
use crate::syntax::host_code::{self, Dialect, Marks, TypeDepth};

pub(super) struct Tags<'f> {
    file: &'f File<'f>,
    /// The `name: Type` pairs of every `%union`. A union in another language has none.
    fields: FxHashMap<&'f str, Span>,
    /// The first member of a `%union` that is no such pair.
    pub foreign_member: Option<Span>,
    /// The tag of `%define api.value.type`, unless the grammar's code is in another language.
    pub default: Option<Span>,
}

impl<'f> Tags<'f> {
    pub fn new(file: &'f File<'f>, defines: &Defines) -> Self {
        let default = defines.value_type.as_ref().map(|it| it.span);
        let mut tags = Self {
            file,
            fields: FxHashMap::default(),
            foreign_member: None,
            default: default.filter(|_| !file.settings.language.is_foreign()),
        };
        for &body in file.unions.iter().filter(|_| file.dialect == Dialect::Rust) {
            tags.read_union(file.text, body);
        }
        tags
    }

    /// The type that `tag` names, outside any parameterised rule.
    pub fn written_type(&self, tag: Span) -> ValueType {
        ValueType::Written {
            code: self.code(tag),
            parameters: Vec::new(),
        }
    }

    /// The type that `tag` names in an instance, where a parameter stands for its argument's type.
    pub fn instance_type(
        &self,
        tag: Span,
        arguments: &[(&str, Symbol)],
        symbols: &Symbols,
    ) -> ValueType {
        let code = self.code(tag);
        let is_mentioned = |name: &str| host_code::words(&code.text).any(|it| it == name);
        let mentioned = arguments.iter().filter(|(name, _)| is_mentioned(name));
        let typed =
            mentioned.map(|&(name, symbol)| (name.to_owned(), symbols.type_or_unit(symbol)));
        ValueType::Written {
            parameters: typed.collect(),
            code,
        }
    }

    fn code(&self, tag: Span) -> UserCode {
        let field = self.fields.get(&self.file.text[tag.range()]);
        self.file.code(field.copied().unwrap_or(tag))
    }

    fn read_union(&mut self, text: &'f str, body: Span) {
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
                        self.add_member(text, name, Span::new(start, end));
                    }
                    (name, start) = (Some(next), at + 1);
                }
                b',' | b';' if depth.is_outermost() => {
                    self.add_member(text, name, Span::new(start, at));
                    (name, start) = (None, at + 1);
                }
                _ => depth.pass(text, at),
            }
        }
        self.add_member(text, name, Span::new(start, body.end));
    }

    /// `rest` is the type of the field `name`, or with no name a member in another language.
    fn add_member(&mut self, text: &str, name: Option<&'f str>, rest: Span) {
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

/// Whether two types are written alike, spaces aside.
pub(super) fn same_type(a: &ValueType, b: &ValueType) -> bool {
    let (a, b) = (a.to_string(), b.to_string());
    let is_solid = |character: &char| !character.is_whitespace();
    a.chars().filter(is_solid).eq(b.chars().filter(is_solid))
}
