//! The table of names: what each identifier, literal and alias stands for.

use rustc_hash::FxHashMap;

use crate::diagnostic::Span;
use crate::ebnf::Symbol;
use crate::syntax::ast::{Definition, Name, NameKind};

/// A name without its place. `a`, `'a'` and `"a"` are three names.
pub(super) type Key<'f> = (NameKind, &'f str);

pub(super) fn key<'f>(name: &'f Name) -> Key<'f> {
    (name.kind, &name.text)
}

/// A rule with parameters. It is not a symbol until it has arguments.
pub(in crate::lower) struct Template<'f> {
    /// Never empty; all have as many parameters.
    pub definitions: Vec<&'f Definition<'f>>,
    pub tag: Option<Span>,
    pub is_inline: bool,
    pub(super) is_used: bool,
}

#[derive(Default)]
pub(in crate::lower) struct Names<'f> {
    symbols: FxHashMap<Key<'f>, Symbol>,
    pub(super) aliases: Aliases<'f>,
    pub templates: FxHashMap<&'f str, Template<'f>>,
}

impl<'f> Names<'f> {
    pub fn get(&self, name: &Name) -> Option<Symbol> {
        self.symbols.get(&(name.kind, &*name.text)).copied()
    }

    pub(super) fn by_key(&self, key: Key) -> Option<Symbol> {
        self.symbols.get(&key).copied()
    }

    pub fn identifier(&self, text: &str) -> Option<Symbol> {
        self.symbols.get(&(NameKind::Identifier, text)).copied()
    }

    pub(super) fn insert(&mut self, name: &'f Name, symbol: Symbol) {
        self.symbols.insert(key(name), symbol);
    }

    pub(super) fn insert_identifier(&mut self, text: &'f str, symbol: Symbol) {
        self.symbols.insert((NameKind::Identifier, text), symbol);
    }

    /// Whether `name` is a symbol or a rule with parameters.
    pub fn is_known(&self, name: &Name) -> bool {
        self.get(name).is_some()
            || name
                .identifier()
                .is_some_and(|it| self.templates.contains_key(it))
    }
}

/// The string aliases of tokens, as in `%token PLUS "+"`.
#[derive(Default)]
pub(super) struct Aliases<'f> {
    /// By the alias's text: its owner, and the alias at its declaration.
    pub owners: FxHashMap<&'f str, (&'f Name<'f>, &'f Name<'f>)>,
    /// Each name's alias.
    pub by_owner: FxHashMap<Key<'f>, &'f Name<'f>>,
}

impl<'f> Aliases<'f> {
    /// The name of which `name` is an alias, or else `name` itself.
    pub fn owner(&self, name: &'f Name) -> &'f Name<'f> {
        let pair = (name.kind == NameKind::String).then(|| self.owners.get(&*name.text));
        pair.flatten().map_or(name, |&(owner, _)| owner)
    }
}
