//! What the functions and the parser of each start symbol are called.

use lrgen_core::grammar::Symbol;

use crate::rust::names::{Namespace, camel, snake};
use crate::rust::types::TypeId;
use crate::scope::Scope;

/// The names of one start symbol's items.
pub(super) struct Entry {
    pub(super) parser: String,
    pub(super) parse: String,
    pub(super) parse_recovering: String,
    pub(super) parse_tokens: String,
    pub(super) parse_tokens_recovering: String,
    pub(super) value: Option<TypeId>,
}

pub(super) fn entries(scope: &Scope<'_>) -> Vec<Entry> {
    let (grammar, mut namespace) = (scope.grammar, Namespace::default());
    let entry = |symbol| {
        let name = Some(grammar.name(symbol)).filter(|_| grammar.starts.len() > 1);
        let suffix = name
            .map(|name| format!("_{}", snake(name)))
            .unwrap_or_default();
        Entry {
            parser: namespace.claim(&format!("Parser{}", name.map(camel).unwrap_or_default())),
            parse: namespace.claim(&format!("parse{suffix}")),
            parse_recovering: namespace.claim(&format!("parse_recovering{suffix}")),
            parse_tokens: namespace.claim(&format!("parse_tokens{suffix}")),
            parse_tokens_recovering: namespace.claim(&format!("parse_tokens_recovering{suffix}")),
            value: scope.type_of(symbol),
        }
    };
    grammar
        .starts
        .iter()
        .map(|start| Symbol::Nonterminal(start.symbol))
        .map(entry)
        .collect()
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
        if scope.grammar.lexicon.is_some() {
            names.extend([entry.parse, entry.parse_recovering, "scan".to_owned()]);
        }
    }
    names
}
