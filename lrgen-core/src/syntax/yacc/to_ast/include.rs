//! Reads an included file into the same abstract syntax as the file that names it.

use super::{Node, NodeKind, TreeReader};
use crate::diagnostic::Code;
use crate::source::Link;
use crate::syntax::yacc::parser::{self, Role};

impl TreeReader<'_, '_> {
    pub(super) fn include(&mut self, node: Node) {
        let Some(sources) = self.sources else {
            return;
        };
        let Some(name) = node.child(NodeKind::Value).map(Node::span) else {
            self.file.is_whole = false;
            return;
        };
        // The parser has reported an `%include` in a `%mode` block.
        if self.mode_block.is_some() {
            self.file.is_whole = false;
            return;
        }
        let error = match sources.link(name) {
            Some(Link::Repeated(_)) => return,
            Some(&Link::Loaded(file)) => {
                let (text, dialect) = (self.file.text, self.file.dialect);
                let tree = parser::parse(text, file, dialect, Role::Part, self.report);
                self.file.is_whole &= !tree.root().is_broken();
                self.sections(tree.root(), Role::Part);
                return self.included.push(tree);
            }
            Some(Link::Failed(error)) => error.as_ref().clone(),
            None => Code::UnreadableFile
                .error(format!("cannot include {}", self.slice(name)))
                .label(name, "")
                .note("this grammar was handed over as text, so no other file is read"),
        };
        self.report.add(error);
        self.file.is_whole = false;
    }
}
