//! The state and the helpers that the writers of the module `ast` share.

use std::collections::BTreeSet;

use lrgen_core::grammar::{NodeId, TreeTypeId};
use proc_macro2::TokenTree;

use crate::rust::lexed::Lexed;
use crate::rust::names::is_after_path_separator;
use crate::semantics::typed_tree::AstTypes;
use crate::semantics::typed_tree::shape::Leaves;
use crate::semantics::types::Types;

/// Writes the inside of the module. That grows with the grammar, so it is built as text.
pub(super) struct Printer<'a, 'g> {
    pub(super) ast: &'a AstTypes<'g>,
    pub(super) types: &'a Types,
    /// See [`wide::aliases`](super::wide::aliases).
    pub(super) wide_aliases: BTreeSet<TreeTypeId>,
    /// Whether `Span`, in a type of the user's, is the runtime's.
    pub(super) exports_span: bool,
    pub(super) text: String,
}

impl Printer<'_, '_> {
    /// The declaration of the generic parameters of an item that holds these types.
    pub(super) fn declare(&self, leaves: &Leaves) -> String {
        self.moved_inside(&self.types.generics(leaves).declaration())
    }

    /// Respells the paths in `code`, which the user wrote for the parser's module, so that they mean
    /// the same in `ast`. That imports its parent's names, but its own types hide them.
    pub(super) fn moved_inside(&self, code: &str) -> String {
        let (lexed, mut text) = (
            Lexed::new(code).ok().expect("it was checked"),
            code.to_owned(),
        );
        for (at, tree) in lexed.flat.iter().enumerate().rev() {
            let TokenTree::Ident(word) = tree else {
                continue;
            };
            let (range, word) = (word.span().byte_range(), word.to_string());
            let is_binding = code[range.end..].trim_start().starts_with('=');
            if is_after_path_separator(&lexed.flat, at) || is_binding {
                continue;
            } else if word == "self" {
                text.replace_range(range, "super");
            } else if word == "super" || self.ast.names.has(&word) {
                text.insert_str(range.start, "super::");
            }
        }
        text
    }

    /// Writes `head`, and then `lines` in braces.
    pub(super) fn block(&mut self, head: &str, lines: impl IntoIterator<Item = String>) {
        self.text.push('\n');
        for line in block(head, lines) {
            self.text.extend([&line, "\n"]);
        }
    }

    /// A `match` on `subject`, which is of the enum `tree`, with `arm(variant, node)` for each node.
    pub(super) fn match_on(
        &self,
        tree: TreeTypeId,
        subject: &str,
        arm: impl Fn(&str, NodeId) -> String,
    ) -> Vec<String> {
        let nodes = self.ast.tree.types[tree].nodes.iter();
        let arms = nodes.map(|&node| arm(&self.ast.variant(node), node) + ",");
        block(&format!("match {subject}"), arms)
    }
}

/// The lines of `head`, and then `lines` in braces.
pub(super) fn block(head: &str, lines: impl IntoIterator<Item = String>) -> Vec<String> {
    let mut all: Vec<String> = format!("{head} {{").lines().map(str::to_owned).collect();
    all.extend(lines.into_iter().map(|line| format!("    {line}")));
    all.push("}".to_owned());
    all
}
