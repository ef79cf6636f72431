//! How a tree follows the parser's steps, beside the stacks of values.

use proc_macro2::TokenStream;

use crate::scope::Scope;
use crate::{ast, tree};

/// The field `observer` of `__Values`, and the code that keeps it up to date.
pub(crate) struct Observer {
    /// Its type, which has `default` and `clear`.
    pub(crate) state: &'static str,
    /// Runs first in `Semantics::shift`.
    pub(crate) on_shift: TokenStream,
    /// Runs before `__reduce`, with the same arguments.
    pub(crate) on_reduce: TokenStream,
    /// Further methods of `Semantics`.
    pub(crate) methods: TokenStream,
}

impl Observer {
    /// `None` for a parser that builds no tree.
    pub(super) fn of(scope: &Scope<'_>) -> Option<Self> {
        match (&scope.kinds, &scope.ast) {
            (Some(_), _) => Some(tree::observer()),
            (None, Some(_)) => Some(ast::observer(scope.config.depth_limit)),
            (None, None) => None,
        }
    }
}
