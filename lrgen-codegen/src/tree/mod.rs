//! `--actions tree`: the `Kind` enum, and the tables from which the runtime builds a syntax tree.
//!
//! Kinds are numbered: skipped text in the place of `$end`, `error`, the tokens, the unknown token,
//! and then the rules. So a token's kind is its number, and a step needs only one look-up.

use std::fmt::Write;

use lrgen_core::grammar::{Nonterminal, NonterminalId, Origin};
use lrgen_core::index::IndexVec;
use quote::quote;
use rustc_hash::FxHashMap;

use crate::module::Observer;
use crate::output::{Output, QUIET, array, quoted, strings};
use crate::rust::names::{Namespace, snake};
use crate::scope::Scope;
use crate::tables::Numbering;

struct Kind {
    variant: String,
    /// As the grammar spells it.
    name: String,
    doc: String,
}

pub(crate) struct Kinds {
    all: Vec<Kind>,
    /// The number of each nonterminal's kind, if it shows.
    of_nonterminal: IndexVec<NonterminalId, Option<usize>>,
}

impl Kinds {
    pub(crate) fn new(scope: &Scope<'_>) -> Self {
        let (grammar, mut namespace) = (scope.grammar, Namespace::default());
        let mut kind = |wanted: &str, name: &str, doc: Option<&str>| Kind {
            variant: namespace.claim(wanted.trim_start_matches("r#")),
            name: name.to_owned(),
            doc: doc.map_or_else(|| quoted(name), str::to_owned),
        };
        // A token keeps the name that it has in `Token`, and lrgen's own kinds are the ones to give way.
        let tokens: Vec<Kind> = (scope.variants.iter().zip(&grammar.tokens))
            .filter_map(|(variant, token)| Some(kind(variant.as_ref()?, &token.name, None)))
            .collect();
        let (mut rules, mut numbers) = (Vec::new(), FxHashMap::default());
        let mut number = |name| {
            *numbers.entry(name).or_insert_with(|| {
                rules.push(kind(&snake(name), name, None));
                grammar.tokens.len() + rules.len()
            })
        };
        let of_nonterminal = (grammar.nonterminals.iter())
            .map(|nonterminal| shown_name(nonterminal).map(&mut number))
            .collect();
        let mut all = vec![
            kind("Skipped", "$skipped", Some("The text between two tokens.")),
            kind(
                "error",
                "error",
                Some("What recovery popped or threw away."),
            ),
        ];
        all.extend(tokens);
        all.push(kind("Invalid", "$invalid", Some("Text that is no token.")));
        all.extend(rules);
        Self {
            all,
            of_nonterminal,
        }
    }

    /// Whether reducing to `nonterminal` makes a node.
    pub(crate) fn shows(&self, nonterminal: NonterminalId) -> bool {
        self.of_nonterminal[nonterminal].is_some()
    }

    pub(crate) fn emit(&self, scope: &Scope<'_>, numbering: &Numbering, output: &mut Output) {
        output.items(quote! {
            /// A concrete syntax tree. `Display` prints its text back, and `Debug` an outline.
            pub type Tree<'input> = __rt::tree::Tree<'input, Kind>;
            /// A node or a token of a [`Tree`].
            pub type Node<'tree> = __rt::tree::Node<'tree, Kind>;
            /// One step of a walk over a [`Tree`].
            pub type Event<'tree> = __rt::tree::Event<'tree, Kind>;
        });
        output.raw(&self.declaration());
        output.items(kind_impls());
        let mut text = String::new();
        let names = self.all.iter().map(|kind| kind.name.clone());
        strings("__KIND_NAMES", names, &mut text);
        let kind_of =
            |&rule| self.of_nonterminal[scope.grammar.rules[rule].lhs].unwrap_or(0) as u64;
        let step_kinds: Vec<u64> = numbering.steps.iter().map(kind_of).collect();
        array("__STEP_KINDS", &step_kinds, &mut text);
        output.raw(&text);
    }

    /// The enum, and `__KINDS`, which lists its variants.
    fn declaration(&self) -> String {
        let (mut variants, mut list) = (String::new(), String::new());
        for Kind { variant, doc, .. } in &self.all {
            _ = writeln!(variants, "    /// {doc}\n    {variant},");
            _ = writeln!(list, "    Kind::{variant},");
        }
        let count = self.all.len();
        let width = if count <= 1 << 16 { "u16" } else { "u32" };
        format!(
            "\n/// What a node or a token of a [`Tree`] is. `kind as {width}` is its index in `Kind::all()`.\n\
             {QUIET}\n#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]\n#[repr({width})]\n\
             pub enum Kind {{\n{variants}}}\n\n{QUIET}\nstatic __KINDS: [Kind; {count}] = [\n{list}];\n"
        )
    }
}

/// The name of a nonterminal's nodes. What lrgen made up has none, and its parts stand in its place.
fn shown_name(nonterminal: &Nonterminal) -> Option<&str> {
    match nonterminal.origin {
        _ if nonterminal.rules.is_empty() => None,
        Origin::Written => Some(&nonterminal.name),
        Origin::Instance => nonterminal.name.split(['(', '…']).next(),
        _ => None,
    }
}

/// They name no item through `Kind::`, where a variant could hide it.
fn kind_impls() -> proc_macro2::TokenStream {
    quote! {
        impl Kind {
            /// Every kind, each at the index that is its number.
            #[inline]
            pub fn all() -> &'static [Self] { &__KINDS }

            /// The kind as the grammar spells it, such as `expr`, `NUM` or `'+'`.
            #[inline]
            pub fn name(self) -> &'static str { __KIND_NAMES[self as usize] }
        }

        impl __rt::tree::Kind for Kind {
            const ALL: &'static [Self] = &__KINDS;
            #[inline]
            fn name(self) -> &'static str { __KIND_NAMES[self as usize] }
        }

        impl ::core::fmt::Debug for Kind {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.pad(__KIND_NAMES[*self as usize])
            }
        }
    }
}

/// Has the parser tell the runtime's builder of each step.
pub(crate) fn observer() -> Observer {
    Observer {
        state: "__rt::TreeBuilder",
        on_shift: quote!(self.observer.shift(<Self as __rt::Semantics>::kind(&token), span);),
        on_reduce: quote! {
            __values.observer.reduce(<__Tables as __rt::Tables>::length(__step), __STEP_KINDS[__step] as usize);
        },
        methods: quote! {
            fn shift_end(&mut self) { self.observer.shift_end(); }
            fn unwind(&mut self, kept: usize) { self.observer.unwind(kept); }
            fn shift_error(&mut self) { self.observer.shift_error(); }
            fn skip(&mut self, token: usize, span: __rt::Span) { self.observer.skip(token, span); }
        },
    }
}
