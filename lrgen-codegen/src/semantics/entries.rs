//! What the functions and the parser of each start symbol are called.

use lrgen_core::grammar::{Start, StartId, Stream, Symbol};

use super::scope::Scope;
use super::types::TypeId;
use crate::rust::names::{Namespace, camel, snake};

/// The names of one start symbol's items.
pub(crate) struct Entry {
    pub(crate) start: StartId,
    pub(crate) parser: String,
    pub(crate) parse: String,
    pub(crate) parse_recovering: String,
    pub(crate) parse_tokens: String,
    pub(crate) parse_tokens_recovering: String,
    /// `None` unless the grammar asks for it.
    pub(crate) parse_reader: Option<String>,
    /// The type of the start symbol's value.
    pub(crate) value: Option<TypeId>,
}

pub(crate) fn entries(scope: &Scope<'_>) -> Vec<Entry> {
    let (grammar, mut namespace) = (scope.grammar, Namespace::default());
    let reads = (scope.defines().stream).is_some_and(|it| it.value == Stream::FeedAndRead);
    let entry = |(start, &Start { symbol, .. }): (StartId, &Start)| {
        let symbol = Symbol::Nonterminal(symbol);
        let name = Some(grammar.name(symbol)).filter(|_| grammar.starts.len() > 1);
        let suffix = name
            .map(|name| format!("_{}", snake(name)))
            .unwrap_or_default();
        Entry {
            start,
            parser: namespace.claim(&format!("Parser{}", name.map(camel).unwrap_or_default())),
            parse: namespace.claim(&format!("parse{suffix}")),
            parse_recovering: namespace.claim(&format!("parse_recovering{suffix}")),
            parse_tokens: namespace.claim(&format!("parse_tokens{suffix}")),
            parse_tokens_recovering: namespace.claim(&format!("parse_tokens_recovering{suffix}")),
            parse_reader: reads.then(|| namespace.claim(&format!("parse_reader{suffix}"))),
            value: scope.type_of(symbol),
        }
    };
    grammar.starts.entries().map(entry).collect()
}

/// The names that the module's functions and parsers take.
pub(super) fn names(scope: &Scope<'_>) -> Vec<String> {
    let mut names = Vec::new();
    for entry in entries(scope) {
        names.extend([
            entry.parser,
            entry.parse_tokens,
            entry.parse_tokens_recovering,
        ]);
        names.extend(entry.parse_reader);
        if scope.grammar.lexicon.is_some() {
            names.extend([entry.parse, entry.parse_recovering, "scan".to_owned()]);
        }
    }
    names
}
