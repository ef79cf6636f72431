//! How the machine's steps build a syntax tree, or measure the depth of a typed tree.

use lrgen_core::grammar::{Grammar, RuleId};
use lrgen_core::index::Id;
use proc_macro2::TokenStream;
use quote::quote;
use rustc_hash::FxHashMap;

use super::packing::Numbering;
use crate::emit::arrays::array;
use crate::emit::output::{Output, number};
use crate::semantics::Semantics;
use crate::semantics::typed_tree::nesting::{Nesting, depth_limit};

/// The field `observer` of `__Values`, which is told of each step, and the code that tells it.
pub(super) struct Observer {
    /// The field's type, which has `default` and `clear`.
    pub(super) state: &'static str,
    /// Runs first in the runtime's `Semantics::shift`.
    pub(super) on_shift: TokenStream,
    /// Runs before `__reduce`, with the same arguments.
    pub(super) on_reduce: TokenStream,
    /// Further methods of the runtime's `Semantics`.
    pub(super) methods: TokenStream,
}

impl Observer {
    /// `None` for a parser that builds no tree.
    pub(super) fn of(semantics: &Semantics<'_>) -> Option<Self> {
        let scope = &semantics.scope;
        match (&semantics.kinds, &scope.ast) {
            (Some(_), _) => Some(Self::tree_builder()),
            (None, Some(_)) => Some(Self::depth_check(depth_limit(scope.defines()))),
            (None, None) => None,
        }
    }

    fn tree_builder() -> Self {
        Self {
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

    fn depth_check(limit: usize) -> Self {
        let limit = number(limit);
        Self {
            state: "__rt::Depths",
            on_shift: quote!(),
            on_reduce: quote! {
                let __length = <__Tables as __rt::Tables>::length(__step);
                let __levels = &__LEVELS[__LEVEL_ROWS[__step] as usize..];
                if !__values.observer.admit(__length, __levels, #limit, __context) {
                    return __rt::Flow::EXIT;
                }
            },
            methods: quote! {
                fn unwind(&mut self, kept: usize) { self.observer.unwind(kept); }
            },
        }
    }
}

/// The arrays that the observer's code reads.
pub(super) fn emit_tables(semantics: &Semantics<'_>, numbering: &Numbering, output: &mut Output) {
    let (grammar, mut text) = (semantics.scope.grammar, String::new());
    if let Some(kinds) = &semantics.kinds {
        // No nonterminal has kind 0, so that stands for a step that makes no node.
        let kind_of = |&rule: &RuleId| {
            kinds.of_nonterminal[grammar.rules[rule].lhs].map_or(0, |kind| kind.index() as u64)
        };
        let step_kinds: Vec<u64> = numbering.steps.iter().map(kind_of).collect();
        array("__STEP_KINDS", &step_kinds, &mut text);
    }
    if semantics.scope.ast.is_some() {
        nesting_tables(grammar, numbering, &mut text);
    }
    output.raw(&text);
}

/// `__LEVELS` holds each different [`Nesting`] as a row: a number for each symbol, and then the
/// rule's own depth. `__LEVEL_ROWS` says where each step's row starts. The runtime takes the rows
/// as bytes, which the reader's limit on nested `%inline` rules makes safe.
fn nesting_tables(grammar: &Grammar, numbering: &Numbering, text: &mut String) {
    let (mut levels, mut known) = (Vec::new(), FxHashMap::default());
    let row_of = |&rule: &RuleId| {
        let nesting = Nesting::of(&grammar.rules[rule]);
        let mut row = nesting.above_symbol;
        row.push(nesting.own_depth);
        *known.entry(row).or_insert_with_key(|row| {
            levels.extend(row);
            (levels.len() - row.len()) as u64
        })
    };
    let rows: Vec<u64> = numbering.steps.iter().map(row_of).collect();
    array("__LEVEL_ROWS", &rows, text);
    array("__LEVELS", &levels, text);
}
