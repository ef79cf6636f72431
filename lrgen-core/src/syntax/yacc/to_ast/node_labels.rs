//! The `#Label` or `#_` that ends an alternative of the typed tree.

use unicode_ident::{is_xid_continue, is_xid_start};

use super::{Node, NodeKind, TreeReader};
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::syntax::ast::{Alternative, NodeLabel, Word};

impl<'t> TreeReader<'t, '_> {
    pub(super) fn node_label(&mut self, node: Node, alternative: &mut Alternative<'t>) {
        let span = node.span();
        let text = &self.slice(span)[1..];
        let error = |message| Code::MisplacedLabel.error(message).label(span, "");
        let is_name = text.starts_with(|first: char| is_xid_start(first) && !first.is_lowercase())
            && text.chars().all(is_xid_continue);
        let owner = node.parent().and_then(Node::parent);
        let error = if owner.is_some_and(|it| it.kind() == NodeKind::Group) {
            error("an alternative of a group cannot have a label")
                .help("make the group a rule of its own, `%inline` if need be")
        } else if let Some(earlier) = alternative.node {
            error("an alternative can have only one label").label(earlier.span(), "the other one")
        } else if text == "_" {
            alternative.node = Some(NodeLabel::PassThrough(span));
            return;
        } else if is_name {
            alternative.node = Some(NodeLabel::Named(Word { text, span }));
            return;
        } else {
            misspelt(text, span)
        };
        self.report.add(error);
        alternative.is_damaged = true;
    }

    pub(super) fn check_node_label_is_last(&mut self, alternative: &mut Alternative<'t>) {
        let Some(span) = alternative.node.map(NodeLabel::span) else {
            return;
        };
        let mut symbols = alternative.elements.iter().map(|it| it.term.span);
        let error = |message| Code::MisplacedLabel.error(message).label(span, "");
        let error = match (symbols.find(|it| it.start > span.start), alternative.action) {
            (Some(later), _) => error("a label must follow all the symbols of its alternative")
                .label(later, "this comes after it"),
            (None, Some(action)) => {
                error("an alternative cannot have both a label and a final action")
                    .label(action.code, "this makes the value too")
                    .help("remove one of them")
            }
            (None, None) => return,
        };
        self.report.add(error);
        alternative.is_damaged = true;
    }
}

fn misspelt(text: &str, span: Span) -> Diagnostic {
    let message = "a label is a Rust identifier that starts with a capital letter";
    let error = Code::Syntax.error(message).label(span, "");
    if !(text.is_ascii() && text.starts_with(char::is_alphabetic)) {
        return error;
    }
    let capitalised = format!("#{}{}", text[..1].to_uppercase(), &text[1..]);
    error.suggest("capitalise it", span, capitalised)
}
