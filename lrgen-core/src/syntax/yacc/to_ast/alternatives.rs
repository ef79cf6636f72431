//! Alternatives and their terms. The recursion follows groups and calls, which the parser bounds.

use super::{Directive, Node, NodeKind, TokenKind, TreeReader, first_token};
use crate::diagnostic::{Code, Span};
use crate::grammar::{Expected, Preference, RuleExpectation};
use crate::syntax::ast::{ActionSyntax, Alternative, Element, Repetition, Term, TermKind};

/// An alternative that is being read.
#[derive(Default)]
struct Draft<'t> {
    alternative: Alternative<'t>,
    /// Its `%empty`.
    empty: Option<Span>,
    /// The conflicts that it has declared since its last mid-rule action.
    expected: Option<Expected>,
    preference: Option<Preference>,
}

impl<'t> TreeReader<'t, '_> {
    pub(super) fn alternative(&mut self, node: Node) -> Alternative<'t> {
        let mut draft = Draft::default();
        for part in node.children() {
            draft.alternative.is_damaged |= part.is_broken();
            match part.kind() {
                NodeKind::Clause => self.clause(part, &mut draft),
                NodeKind::NodeLabel => self.node_label(part, &mut draft.alternative),
                _ => {
                    if let Some(element) = self.element(part) {
                        self.push_element(&mut draft, element);
                    }
                }
            }
        }
        self.finish_alternative(draft, node)
    }

    fn clause(&mut self, node: Node, draft: &mut Draft<'t>) {
        let TokenKind::Directive(directive) = first_token(node).kind else {
            return;
        };
        match directive {
            Directive::Empty => draft.empty = Some(node.span()),
            Directive::Prec => {
                let Some(token) = node.child(NodeKind::Symbol) else {
                    return;
                };
                let clause = (self.symbol(token), node.span());
                if draft.alternative.precedence.replace(clause).is_some() {
                    let message = "an alternative can have only one `%prec`";
                    self.report.error(Code::Syntax, node.span(), message);
                }
            }
            Directive::Expect | Directive::ExpectReduceReduce => {
                draft.expected = Some(self.expect(node, draft.expected.unwrap_or_default()));
            }
            Directive::DynamicPrecedence => {
                self.dprec(node, draft.preference.get_or_insert_default());
            }
            Directive::Merge => self.merge(node, draft.preference.get_or_insert_default()),
            Directive::Predicate => {
                self.unsupported(node);
                if let Some(action) = node.first_child().and_then(|it| self.element(it)) {
                    self.push_element(draft, action);
                    let code = last_action(&draft.alternative).map(|(action, _)| action.code);
                    self.file.settings.glr.predicates.extend(code);
                }
            }
            _ => {}
        }
    }

    fn push_element(&mut self, draft: &mut Draft<'t>, element: Element<'t>) {
        // As in Bison, an action that proves to be mid-rule takes the `%expect` read so far.
        if let Some((_, span)) = last_action(&draft.alternative) {
            self.expect_of_rule(draft.expected.take(), span, true);
        }
        draft.alternative.elements.push(element);
    }

    fn expect_of_rule(&mut self, expected: Option<Expected>, span: Span, is_mid_rule: bool) {
        if let Some(expected) = expected {
            self.file.settings.expected_of_rules.push(RuleExpectation {
                span,
                is_mid_rule,
                expected,
            });
        }
    }

    fn finish_alternative(&mut self, draft: Draft<'t>, node: Node) -> Alternative<'t> {
        let Draft {
            mut alternative,
            empty,
            expected,
            preference,
        } = draft;
        let mut action_start = None;
        // A predicate is never the final action, since it has to be tested before the rule is reduced.
        let predicates = &self.file.settings.glr.predicates;
        let is_predicate = |action: &ActionSyntax| predicates.contains(&action.code);
        if let Some((action, span)) = last_action(&alternative).filter(|it| !is_predicate(&it.0)) {
            action_start = Some(Span::new(span.start, span.start + 1));
            alternative.action = Some(action);
            alternative.elements.pop();
        }
        let symbols = match &alternative.elements[..] {
            [] => None,
            all @ [first, ..] => Some(first.term.span.to(all[all.len() - 1].term.span)),
        };
        let is_symbol =
            |it: &Element| !matches!(&it.term.kind, TermKind::MidRule(it) if is_predicate(it));
        let misplaced = empty.filter(|_| alternative.elements.iter().any(is_symbol));
        if let Some((empty, symbols)) = misplaced.zip(symbols) {
            let error = Code::Syntax.error("`%empty` in an alternative that is not empty");
            let error = error.label(empty, "").label(symbols, "");
            self.report.add(error.suggest("remove it", empty, ""));
        }
        self.check_node_label_is_last(&mut alternative);
        // Messages about an alternative with no text point at the `:` or `|` before it.
        let opener = || node.previous_token().map_or(node.span(), |it| it.span);
        alternative.span = symbols.or(empty).or(action_start).unwrap_or_else(opener);
        self.expect_of_rule(expected, alternative.span, false);
        let preference = preference.map(|it| (alternative.span, it));
        self.file.settings.glr.preferences.extend(preference);
        alternative
    }

    /// The term at `node`, with its label. It is `None` if the node is broken or is no term; the
    /// errors inside a broken one are still reported.
    fn element(&mut self, node: Node) -> Option<Element<'t>> {
        let mut label = None;
        let kind = match node.kind() {
            NodeKind::Symbol => TermKind::Symbol(self.symbol(node)),
            NodeKind::Action => TermKind::MidRule(ActionSyntax {
                code: self.child_contents(node, NodeKind::Code)?,
                tag: self.child_contents(node, NodeKind::Type),
            }),
            NodeKind::Call => {
                let arguments = node.children().filter_map(|it| self.element(it));
                let arguments = arguments.map(|it| it.term).collect();
                TermKind::Call(self.word(node), arguments)
            }
            NodeKind::Group => {
                let tag = self.child_contents(node, NodeKind::Type);
                let alternatives = node.children_of(NodeKind::Alternative);
                TermKind::Group(tag, alternatives.map(|it| self.alternative(it)).collect())
            }
            NodeKind::Repetition => {
                let operand = self.element(node.first_child()?)?;
                label = operand.label;
                let repetition = match node.tokens().last()?.kind {
                    TokenKind::Punctuation(b'?') => Repetition::Optional,
                    TokenKind::Punctuation(b'*') => Repetition::Any,
                    _ => Repetition::Many,
                };
                TermKind::Repeat(Box::new(operand.term), repetition)
            }
            NodeKind::Labelled => {
                let term = self.element(node.first_child()?)?.term;
                let label = node.child(NodeKind::Label).map(|it| self.word(it));
                return Some(Element { term, label });
            }
            _ => return None,
        };
        let span = node.span();
        let term = Term { kind, span };
        (!node.is_broken()).then_some(Element { term, label })
    }
}

/// The last element read so far, if it is an action, with its span.
fn last_action(alternative: &Alternative) -> Option<(ActionSyntax, Span)> {
    let last = &alternative.elements.last()?.term;
    match last.kind {
        TermKind::MidRule(action) => Some((action, last.span)),
        _ => None,
    }
}
