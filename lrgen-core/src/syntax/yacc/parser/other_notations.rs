//! What textbooks and other generators write, and lrgen would otherwise read as something else.

use std::ops::Range;

use super::{Kind, NodeKind, Parser, Token};
use crate::diagnostic::{Code, Span};
use crate::syntax::yacc::contents::contents;
use crate::syntax::yacc::stray;

impl Parser<'_, '_> {
    fn has_space_on_both_sides(&self, span: Span) -> bool {
        self.text[..span.start].ends_with(char::is_whitespace)
            && self.text[span.end..].starts_with(char::is_whitespace)
    }

    /// In `E + T`, the `+` repeats `E`. The parser has just passed `operator`.
    pub(super) fn warn_of_unquoted_operator(&mut self, operand: Span, operator: Span) {
        let has_right_side = self.at_symbol() || self.at_punctuation(b'(');
        if !has_right_side || !self.has_space_on_both_sides(operator) {
            return;
        }
        let text = self.slice(operator);
        let effect = match text {
            "?" => "makes what is before it optional",
            _ => "repeats what is before it",
        };
        let warning = Code::UnquotedOperator
            .warning(format!("this `{text}` is not a token: it {effect}"))
            .label(operator, "")
            .label(operand, "")
            .help("if that is meant, remove the space before it");
        let quoted = format!("'{text}'");
        self.report
            .add(warning.suggest("for the token, add quotes", operator, quoted));
    }

    /// In `( E )`, the parentheses only group `E`. `term` is the positions of a term's tokens.
    pub(super) fn warn_of_unquoted_parentheses(&mut self, term: Range<usize>) {
        if term.end - term.start != 3 {
            return;
        }
        let [open, symbol, close] = [0, 1, 2].map(|it| self.tree.token_at(term.start + it));
        let inside = self.slice(Span::new(open.span.end, close.span.start));
        if open.kind != Kind::Punctuation(b'(')
            || !matches!(
                symbol.kind,
                Kind::Identifier | Kind::Character | Kind::String
            )
            || inside.trim() != self.slice(symbol.span)
            || !self.has_space_on_both_sides(symbol.span)
        {
            return;
        }
        let group = open.span.to(close.span);
        let message = "these parentheses are not tokens: they group one symbol";
        let warning = Code::UnquotedOperator.warning(message).label(group, "");
        let quoted = format!("'(' {} ')'", self.quote(symbol.span));
        self.report
            .add(warning.suggest("for the tokens, add quotes", group, quoted));
    }

    /// `r"text"`, if it comes next, is a name and a string. Bison reads it so too.
    pub(super) fn warn_of_raw_string(&mut self) {
        let name = self.span();
        if !matches!(self.text.as_bytes()[name.start..], [b'r', b'"', ..]) {
            return;
        }
        let message = "there are no raw strings: this `r` is the name of a symbol";
        let warning = Code::RawString.warning(message).label(name, "");
        let next = self.next();
        self.report.add(match next.kind {
            Kind::String if !self.is_after_marker => {
                let pattern = stray::between_slashes(&self.quote(contents(self.text, next)));
                warning.suggest(stray::SLASHES, name.to(next.span), pattern)
            }
            _ => warning.help(stray::DECLARE_PATTERN),
        });
    }

    /// `/a/i` is refused, so that a later release can give it a meaning. The parser has just passed
    /// `regex`.
    pub(super) fn refuse_regex_flags(&mut self, regex: Token) {
        if !self.at(Kind::Identifier) || self.span().start != regex.span.end {
            return;
        }
        let name = self.leaf(NodeKind::Error);
        let text = self.slice(name);
        let message = format!("`{text}` touches the end of a pattern");
        let error = Code::Syntax.error(message).label(name, "");
        let is_flags = text.chars().all(|flag| "isx".contains(flag));
        self.report.add(match is_flags {
            true => {
                let pattern = format!("/(?{text}){}/", self.quote(contents(self.text, regex)));
                error.suggest("flags go inside it", regex.span.to(name), pattern)
            }
            false => error
                .help(r"write a slash inside it as `\/`, and a flag as in `/(?i)text/`")
                .help("put a space before the name of another token"),
        });
    }

    /// Whether the arrow at position `arrow` leads to an action, as in `s : A => f()`. If not, the
    /// name at position `name` starts a rule, as in `s => A`.
    pub(super) fn is_action_arrow(&self, name: usize, arrow: usize) -> bool {
        let continues_alternative = || {
            let before = self.tree.token_at(name.wrapping_sub(1));
            match before.kind {
                Kind::Colon => true,
                Kind::End | Kind::Marker | Kind::Directive(_) | Kind::Punctuation(b';') => false,
                _ => {
                    let gap = before.span.end..self.tree.token_at(name).span.start;
                    !self.text[gap].contains('\n')
                }
            }
        };
        self.kind_at(arrow + 1) == Kind::Code
            || (self.slice(self.tree.token_at(arrow).span) == "=>" && continues_alternative())
    }

    /// `A => { code }` or `A => code`, at the arrow. Only the second form damages the alternative.
    pub(super) fn refuse_action_arrow(&mut self) {
        let start = self.tree.checkpoint();
        let arrow = self.bump();
        let message = format!("an action has no `{}` before it", self.slice(arrow));
        let error = Code::Syntax.error(message).label(arrow, "");
        if matches!(self.kind(), Kind::Code | Kind::Unclosed) {
            let gap = arrow.to(self.span().before());
            return self.report.add(error.suggest("remove it", gap, ""));
        }
        self.report
            .add(error.help("write the action in braces: `{ code }`"));
        self.skip_from(start, Self::at_alternative_end);
    }
}
