//! `%glr-parser`, `%dprec` and `%merge`. The last two count as unsupported until lowering has seen
//! the first, which may come later in the file.

use super::{Node, NodeKind, TreeReader, first_token};
use crate::diagnostic::Code;
use crate::grammar::{Defined, Preference};

impl TreeReader<'_, '_> {
    pub(super) fn ask_for_glr(&mut self, node: Node) {
        (self.file.settings.glr.directive).get_or_insert(first_token(node).span);
    }

    pub(super) fn dprec(&mut self, node: Node, preference: &mut Preference) {
        self.unsupported(node);
        let (Some(value), span) = (self.number(node), node.span()) else {
            return;
        };
        if value == 0 {
            let message = "`%dprec` takes a number above 0";
            self.report.error(Code::Syntax, span, message);
        } else if preference.dprec.replace(Defined { value, span }).is_some() {
            let message = "an alternative can have only one `%dprec`";
            self.report.error(Code::Syntax, span, message);
        }
    }

    pub(super) fn merge(&mut self, node: Node, preference: &mut Preference) {
        self.unsupported(node);
        let Some(function) = self.child_contents(node, NodeKind::Value) else {
            return;
        };
        if preference.merge.replace(self.file.code(function)).is_some() {
            let message = "an alternative can have only one `%merge`";
            self.report.error(Code::Syntax, node.span(), message);
        }
    }
}
