//! What names and tags mean inside one rule. In an instance of a parameterised rule, a parameter
//! stands for its argument in the alternatives, and for the argument's type in tags.

use super::resolve::Names;
use super::symbols::Symbols;
use super::tags::Tags;
use crate::diagnostic::Span;
use crate::ebnf::Symbol;
use crate::grammar::{ListKind, ValueType};
use crate::syntax::ast::{Alternative, File, Name, Term, TermKind, Word};

#[derive(Clone, Copy)]
pub(super) struct Scope<'a, 'f> {
    pub file: &'f File<'f>,
    pub tags: &'a Tags<'f>,
    pub names: &'a Names<'f>,
    /// Each parameter with its argument. Empty outside an instance.
    pub arguments: &'a [(&'f str, Symbol)],
}

impl Scope<'_, '_> {
    /// What `name` stands for, if it is a parameter.
    pub fn argument(&self, name: &Name) -> Option<Symbol> {
        if self.arguments.is_empty() {
            return None;
        }
        let name = name.identifier()?;
        self.arguments.iter().find(|it| it.0 == name).map(|it| it.1)
    }

    /// `None` only if an error about `name` has been reported.
    pub fn symbol(&self, name: &Name) -> Option<Symbol> {
        self.argument(name).or_else(|| self.names.get(name))
    }

    /// The type that `tag` names.
    pub fn written_type(&self, tag: Span, symbols: &Symbols) -> ValueType {
        self.tags.instance_type(tag, self.arguments, symbols)
    }

    /// The terms of `alternative` that [may have a value](Self::may_have_value).
    pub fn valued_terms<'t>(
        &self,
        alternative: &'t Alternative<'t>,
        symbols: &Symbols,
    ) -> impl Iterator<Item = &'t Term<'t>> {
        let terms = alternative.elements.iter().map(|it| &it.term);
        terms.filter(|term| self.may_have_value(term, symbols))
    }

    /// Whether `term` is more than punctuation. This is judged by how it is written, so it can be
    /// asked before the term has a symbol and a type.
    pub fn may_have_value(&self, term: &Term, symbols: &Symbols) -> bool {
        match &term.kind {
            TermKind::Symbol(name) => self.symbol(name).is_some_and(|it| symbols.has_value(it)),
            TermKind::MidRule(_) => false,
            TermKind::Repeat(inner, _) => self.may_have_value(inner, symbols),
            TermKind::Group(Some(tag), _) => self.file.text[tag.range()].trim() != "()",
            TermKind::Group(None, alternatives) => {
                (alternatives.iter()).any(|it| self.valued_terms(it, symbols).next().is_some())
            }
            TermKind::Call(name, arguments) => match self.names.templates.get(name.text) {
                Some(template) => template.tag.is_some(),
                None => {
                    let item = ListKind::named(name.text).and(arguments.first());
                    item.is_some_and(|item| self.may_have_value(item, symbols))
                }
            },
        }
    }
}

/// Each parameter with its argument, for [`Scope::arguments`].
pub(super) fn pair<'f>(parameters: &[Word<'f>], arguments: &[Symbol]) -> Vec<(&'f str, Symbol)> {
    let names = parameters.iter().map(|it| it.text);
    names.zip(arguments.iter().copied()).collect()
}
