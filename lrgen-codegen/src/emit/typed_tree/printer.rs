//! The state and the helpers that the writers of the module `ast` share.

use lrgen_core::grammar::{NodeId, TreeTypeId};

use crate::semantics::typed_tree::AstTypes;
use crate::semantics::types::Types;

/// Writes the inside of the module. That grows with the grammar, so it is built as text.
pub(super) struct Printer<'a, 'g> {
    pub(super) ast: &'a AstTypes<'g>,
    pub(super) types: &'a Types,
    pub(super) text: String,
}

impl Printer<'_, '_> {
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
