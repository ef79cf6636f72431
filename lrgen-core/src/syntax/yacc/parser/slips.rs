//! What textbooks and other generators write, and lrgen would otherwise read as something else.

use super::{Kind, Parsed, Parser, Reported, inside};
use crate::diagnostic::{Code, Span};
use crate::syntax::ast::{Element, Term, TermKind};
use crate::syntax::yacc::stray;

impl Parser<'_> {
    fn is_spaced(&self, span: Span) -> bool {
        self.text[..span.start].ends_with(char::is_whitespace)
            && self.text[span.end..].starts_with(char::is_whitespace)
    }

    /// `E + T`. The parser has just passed `mark`, which applies to `operand`.
    pub(super) fn doubt_repetition(&mut self, operand: Span, mark: Span) {
        let has_right_side = match self.kind() {
            Kind::Identifier => !self.at_definition(),
            kind => matches!(kind, Kind::Character | Kind::String | Kind::Mark(b'(')),
        };
        if !has_right_side || !self.is_spaced(mark) {
            return;
        }
        let text = self.slice(mark);
        let effect = match text {
            "?" => "makes what is before it optional",
            _ => "repeats what is before it",
        };
        let message = format!("this `{text}` is not a token: it {effect}");
        let warning = Code::UnquotedOperator
            .warning(message)
            .label(mark, "")
            .label(operand, "")
            .help("if that is meant, remove the space before it");
        let quoted = format!("'{text}'");
        self.report
            .add(warning.suggest("for the token, add quotes", mark, quoted));
    }

    /// `( E )`, where `term` has no `?`, `*` or `+`.
    pub(super) fn doubt_parentheses(&mut self, term: &Term) {
        let TermKind::Group(None, alternatives) = &term.kind else {
            return;
        };
        if let [only] = &alternatives[..]
            && let [Element { term: inner, .. }] = &only.elements[..]
            && matches!(inner.kind, TermKind::Symbol(_))
            && self.slice(inside(term.span, 1)).trim() == self.slice(inner.span)
            && self.is_spaced(inner.span)
        {
            let message = "these parentheses are not tokens: they group one symbol";
            let warning = Code::UnquotedOperator.warning(message).label(term.span, "");
            let quoted = format!("'(' {} ')'", self.slice(inner.span));
            self.report
                .add(warning.suggest("for the tokens, add quotes", term.span, quoted));
        }
    }

    /// `r"text"`, if it comes next. Bison too reads it as a name and a string.
    pub(super) fn doubt_raw_string(&mut self) {
        let name = self.span();
        let rest = &self.text[name.end..];
        if self.slice(name) != "r" || !rest.starts_with('"') {
            return;
        }
        let message = "there are no raw strings: this `r` is the name of a symbol";
        let warning = Code::RawString.warning(message).label(name, "");
        let next = self.lexemes[self.at + 1];
        let is_declared = self.file.settings.rules_marker == Span::default();
        self.report.add(match next.kind {
            Kind::String if is_declared => {
                let pattern = stray::between_slashes(self.slice(inside(next.span, 1)));
                warning.suggest(stray::SLASHES, name.to(next.span), pattern)
            }
            _ => warning.help(stray::DECLARE_PATTERN),
        });
    }

    /// `/a/i`. The parser has just passed `regex`. The form is refused so that it can get a meaning.
    pub(super) fn refuse_flags(&mut self, regex: Span) {
        if self.kind() != Kind::Identifier || self.span().start != regex.end {
            return;
        }
        let name = self.bump();
        let text = self.slice(name);
        let message = format!("`{text}` touches the end of a pattern");
        let error = Code::Syntax.error(message).label(name, "");
        let is_flags = text.chars().all(|flag| "isx".contains(flag));
        self.report.add(match is_flags {
            true => {
                let pattern = format!("/(?{text}){}/", self.slice(inside(regex, 1)));
                error.suggest("flags go inside it", regex.to(name), pattern)
            }
            false => error
                .help(r"write a slash inside it as `\/`, and a flag as in `/(?i)text/`")
                .help("put a space before the name of another token"),
        });
    }

    /// Whether the arrow at `arrow`, which follows the name at `name`, leads to an action.
    pub(super) fn is_action_arrow(&self, name: usize, arrow: usize) -> bool {
        let continues_alternative = || match self.kind_at(name.wrapping_sub(1)) {
            Kind::Colon => true,
            Kind::End | Kind::Marker | Kind::Directive | Kind::Mark(b';') => false,
            _ => {
                let gap = self.lexemes[name - 1].span.end..self.lexemes[name].span.start;
                !self.text[gap].contains('\n')
            }
        };
        self.kind_at(arrow + 1) == Kind::Code
            || (self.slice(self.lexemes[arrow].span) == "=>" && continues_alternative())
    }

    /// `A => { code }` or `A => code`, at the arrow.
    pub(super) fn refuse_action_arrow(&mut self) -> Parsed {
        let arrow = self.bump();
        let message = format!("an action has no `{}` before it", self.slice(arrow));
        let error = Code::Syntax.error(message).label(arrow, "");
        if self.kind() == Kind::Code {
            let gap = arrow.to(self.span().before());
            self.report.add(error.suggest("remove it", gap, ""));
            return Ok(());
        }
        self.report
            .add(error.help("write the action in braces: `{ code }`"));
        while !self.at_alternative_end() {
            self.bump();
        }
        Err(Reported)
    }
}
