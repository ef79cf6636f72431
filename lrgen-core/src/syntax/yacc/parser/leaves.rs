//! The nodes of one token, and the checks of what such a token holds.

use super::{Kind, NodeKind, Parsed, Parser};
use crate::diagnostic::{Code, Span};
use crate::syntax::ast::NameKind;
use crate::syntax::yacc::contents::contents;
use crate::syntax::{limits, literal};

impl Parser<'_, '_> {
    /// An identifier that is not a symbol.
    pub(super) fn name(&mut self, what: &str) -> Parsed<Span> {
        self.expect_leaf(Kind::Identifier, NodeKind::Name, what)
    }

    /// Whether an identifier or a literal comes next, and does not start a rule.
    pub(super) fn at_symbol(&self) -> bool {
        match self.kind() {
            Kind::Identifier => !self.at_rule(),
            kind => matches!(kind, Kind::Character | Kind::String),
        }
    }

    /// The identifier or literal that comes next.
    pub(super) fn symbol(&mut self) -> NameKind {
        let kind = match self.kind() {
            Kind::Identifier => {
                self.warn_of_raw_string();
                NameKind::Identifier
            }
            _ => self.check_literal(),
        };
        self.leaf(NodeKind::Symbol);
        kind
    }

    pub(super) fn expect_symbol(&mut self, what: &str) -> Parsed {
        if !self.at_symbol() {
            return Err(self.expected(what));
        }
        self.symbol();
        Ok(())
    }

    fn check_literal(&mut self) -> NameKind {
        let (span, inside) = (self.span(), contents(self.text, self.token()));
        let text = literal::unescape(self.text, inside, |error| self.report.add(error));
        match (self.kind(), text.chars().count()) {
            (Kind::String, _) => {}
            (_, 1) => return NameKind::Character,
            (_, 0) => self.report.add(
                Code::Syntax
                    .error("this character literal is empty")
                    .label(span, "")
                    .help(r"a quote is `'\''`, and an empty alternative is `%empty`"),
            ),
            // byacc takes it for a string.
            _ => self.report.add(
                Code::LongCharacter
                    .warning("this literal has several characters")
                    .label(span, "read as a string")
                    .suggest("use double quotes", span, literal::quoted(&text, '"')),
            ),
        }
        NameKind::String
    }

    pub(super) fn number(&mut self) -> Parsed {
        self.node(NodeKind::Value, |parser| {
            let span = parser.expect(Kind::Number, "a number")?;
            let text = parser.slice(span);
            match literal::number(text) {
                Some(_) => Ok(()),
                None => Err(parser.fail(span, format!("`{text}` is not a number below 2^32"))),
            }
        })
    }

    /// `{ code }`.
    pub(super) fn code(&mut self) -> Parsed {
        match self.optional_code(Kind::Code) {
            true => Ok(()),
            false => Err(self.expected("code in braces")),
        }
    }

    /// Reads a token of code if one of this kind comes next, and tells whether it did.
    pub(super) fn optional_code(&mut self, kind: Kind) -> bool {
        if !self.at(kind) {
            return false;
        }
        let code = contents(self.text, self.token());
        if let Some(place) = limits::too_deep_in_code(self.text, code, self.dialect) {
            self.report.add(limits::too_deep("this code", place));
        }
        self.leaf(NodeKind::Code);
        true
    }

    /// `{ code }` that holds types, as after `%union`.
    pub(super) fn code_with_types(&mut self) -> Parsed {
        if self.at(Kind::Code) {
            self.check_type_depth();
        }
        self.expect_leaf(Kind::Code, NodeKind::Code, "code in braces")?;
        Ok(())
    }

    /// Reads a `<type>` or a `-> type`, if a token of this kind comes next.
    pub(super) fn optional_type(&mut self, kind: Kind) {
        if !self.at(kind) {
            return;
        }
        if contents(self.text, self.token()).range().is_empty() {
            self.fail(self.span(), "a type is missing here");
        }
        self.check_type_depth();
        self.leaf(NodeKind::Type);
    }

    /// Checks the type in the next token against the nesting limit.
    pub(super) fn check_type_depth(&mut self) {
        let inside = contents(self.text, self.token());
        if let Some(place) = limits::too_deep_in_type(self.text, inside) {
            self.report.add(limits::too_deep("this type", place));
        }
    }
}
