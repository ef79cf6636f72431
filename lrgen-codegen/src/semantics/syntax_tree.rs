//! `--actions tree`: the kinds of the syntax tree's nodes and tokens.
//!
//! The kinds are numbered in this order: skipped text, `error`, the tokens, invalid text, and the
//! nonterminals. Skipped text takes the place of `$end`, so a token's kind has the token's own number.

use lrgen_core::define_id;
use lrgen_core::grammar::{Nonterminal, NonterminalId, Origin};
use lrgen_core::index::{Id, IndexVec};
use rustc_hash::FxHashMap;

use super::scope::Scope;
use crate::rust::names::{Namespace, snake};

define_id! {
    /// A variant of the generated `Kind` enum.
    pub(crate) KindId
}

pub(crate) struct Kind {
    pub(crate) variant: String,
    /// As the grammar spells it.
    pub(crate) name: String,
    /// What it stands for, if it is one of lrgen's own kinds.
    pub(crate) description: Option<&'static str>,
}

pub(crate) struct Kinds {
    pub(crate) all: IndexVec<KindId, Kind>,
    /// The kind of each nonterminal's nodes; `None` for a nonterminal that makes no node.
    pub(crate) of_nonterminal: IndexVec<NonterminalId, Option<KindId>>,
}

impl Kinds {
    pub(super) fn new(scope: &Scope<'_>) -> Self {
        let (grammar, mut namespace) = (scope.grammar, Namespace::default());
        let mut kind = |wanted: &str, name: &str, description| Kind {
            variant: namespace.claim(wanted.trim_start_matches("r#")),
            name: name.to_owned(),
            description,
        };
        // Tokens claim their names first, so that each is called the same as in `Token`. lrgen's own
        // kinds claim theirs last, and get a suffix if the grammar has taken the name.
        let tokens: Vec<Kind> = (scope.variants.iter().zip(&grammar.tokens))
            .filter_map(|(variant, token)| Some(kind(variant.as_ref()?, &token.name, None)))
            .collect();
        let (mut nodes, mut by_name) = (Vec::new(), FxHashMap::default());
        let mut kind_named = |name| {
            *by_name.entry(name).or_insert_with(|| {
                nodes.push(kind(&snake(name), name, None));
                KindId::new(grammar.tokens.len() + nodes.len())
            })
        };
        let of_nonterminal = (grammar.nonterminals.iter())
            .map(|nonterminal| node_name(nonterminal).map(&mut kind_named))
            .collect();
        let skipped = kind("Skipped", "$skipped", Some("The text between two tokens."));
        let error = kind(
            "error",
            "error",
            Some("What recovery popped or threw away."),
        );
        let invalid = kind("Invalid", "$invalid", Some("Text that is no token."));
        let all = [skipped, error].into_iter().chain(tokens);
        Self {
            all: all.chain([invalid]).chain(nodes).collect(),
            of_nonterminal,
        }
    }
}

/// The name of a nonterminal's nodes. All instances of a parameterised rule share the rule's name.
/// Lists, options and the like make no node: their symbols become children of the enclosing one.
fn node_name(nonterminal: &Nonterminal) -> Option<&str> {
    match nonterminal.origin {
        _ if nonterminal.rules.is_empty() => None,
        Origin::Written => Some(&nonterminal.name),
        Origin::Instance => nonterminal.name.split(['(', '…']).next(),
        _ => None,
    }
}
