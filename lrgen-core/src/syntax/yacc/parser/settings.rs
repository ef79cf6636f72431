//! The declarations that name no symbol.

use super::{Kind, Parsed, Parser, Section, inside};
use crate::diagnostic::Span;
use crate::grammar::{Expectation, Language};
use crate::syntax::ast::Define;
use crate::syntax::host_code;

/// Bison's old names of variables, each with today's.
const RENAMED: &[(&str, &str)] = &[
    ("abstract", "api.parser.abstract"),
    ("annotations", "api.parser.annotations"),
    ("api.push_pull", "api.push-pull"),
    ("api.tokens.prefix", "api.token.prefix"),
    ("extends", "api.parser.extends"),
    ("filename_type", "api.filename.type"),
    ("final", "api.parser.final"),
    ("implements", "api.parser.implements"),
    ("lex_symbol", "api.token.constructor"),
    ("location_type", "api.location.type"),
    ("lr.default-reductions", "lr.default-reduction"),
    ("lr.keep-unreachable-states", "lr.keep-unreachable-state"),
    ("lr.keep_unreachable_states", "lr.keep-unreachable-state"),
    ("namespace", "api.namespace"),
    ("package", "api.package"),
    ("parser_class_name", "api.parser.class"),
    ("position_type", "api.position.type"),
    ("public", "api.parser.public"),
    ("strictfp", "api.parser.strictfp"),
    ("stype", "api.value.type"),
    ("variant", "api.value.type"),
];

impl Parser<'_> {
    /// One or more blocks of code.
    pub(super) fn blocks(&mut self, one: fn(&mut Self) -> Parsed<Span>) -> Parsed<Vec<Span>> {
        let mut blocks = vec![one(self)?];
        while self.kind() == Kind::Code {
            blocks.push(one(self)?);
        }
        Ok(blocks)
    }

    pub(super) fn parameters(&mut self) -> Parsed {
        for block in self.blocks(Self::typed_code)? {
            self.file.settings.parameters.push(self.file.code(block));
        }
        Ok(())
    }

    pub(super) fn union(&mut self) -> Parsed {
        self.eat(Kind::Identifier);
        let body = self.typed_code()?;
        self.file.unions.push(body);
        Ok(())
    }

    pub(super) fn code_section(&mut self) -> Parsed {
        let section = match self.eat(Kind::Identifier).map(|span| self.slice(span)) {
            Some("top") => Section::Top,
            Some("requires" | "imports") => Section::Requires,
            _ => Section::Rest,
        };
        let code = self.code()?;
        self.prologue.push((section, code));
        Ok(())
    }

    pub(super) fn expectation(&mut self, directive: Span) -> Parsed<Expectation> {
        let count = self.number()?;
        let span = directive.to(self.previous());
        Ok(Expectation { count, span })
    }

    pub(super) fn language(&mut self, directive: Span) -> Parsed {
        let value = self.expect(Kind::String, "a language in quotes")?;
        let name = self.slice(inside(value, 1));
        let mut foreign = ["C", "C++", "D", "Go", "Java"].into_iter();
        self.file.settings.language = match foreign.find(|it| it.eq_ignore_ascii_case(name)) {
            Some(name) => Language::Foreign(name, directive.to(value)),
            None if name.eq_ignore_ascii_case("rust") => Language::Rust,
            None => return Err(self.fail(value, "the languages are Rust, C, C++, D, Go and Java")),
        };
        Ok(())
    }

    pub(super) fn skeleton(&mut self, directive: Span) -> Parsed {
        let value = self.expect(Kind::String, "a file name in quotes")?;
        let (file, span) = (self.slice(inside(value, 1)), directive.to(value));
        if file.starts_with("glr") {
            self.unsupported(directive);
        }
        // The C skeletons also serve for C++, so only the code can tell those apart.
        let name = match file.rsplit('.').next() {
            Some("cc") => "C++",
            Some("d") => "D",
            Some("java") => "Java",
            _ => return Ok(()),
        };
        self.file.settings.language = Language::Foreign(name, span);
        Ok(())
    }

    pub(super) fn define(&mut self, directive: Span) -> Parsed {
        let variable = match self.eat(Kind::String) {
            Some(string) => self.word_at(inside(string, 1)),
            None => self.word("the name of a variable")?,
        };
        let renamed = RENAMED.iter().find(|(old, _)| *old == variable.text);
        let name = renamed.map_or(variable.text, |&(_, new)| new);
        let value = self.define_value();
        self.file.defines.push(Define {
            name,
            name_span: variable.span,
            value: self.file.code(value),
            span: directive.to(self.previous()),
        });
        Ok(())
    }

    fn define_value(&mut self) -> Span {
        match self.kind() {
            Kind::Code => {
                let block = inside(self.bump(), 1);
                self.check_type_depth(block);
                host_code::trim(self.text, block)
            }
            Kind::String => inside(self.bump(), 1),
            Kind::Number => self.bump(),
            Kind::Identifier if !self.at_definition() => self.bump(),
            _ => self.previous().after(),
        }
    }
}
