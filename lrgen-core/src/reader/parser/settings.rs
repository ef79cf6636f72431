//! The declarations that name no symbol.

use super::{Kind, Parsed, Parser, Section, inside};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Define, Expectation, Language};
use crate::reader::code;

/// The variables of `%define`: lrgen's, and then Bison's.
const VARIABLES: &str = "\
    api.error.type api.token.type lr.search-limit lr.state-limit parse.repair parse.repair-limit parse.stack-limit \
    parse.depth-limit parse.trace scanner.state-limit \
    api.filename.type api.header.include api.location.file api.location.include \
    api.location.type api.namespace api.parser.abstract api.parser.annotations api.parser.class \
    api.parser.extends api.parser.final api.parser.implements api.parser.public \
    api.parser.strictfp api.package api.position.type api.prefix api.pure api.push-pull \
    api.symbol.prefix api.token.constructor api.token.prefix api.token.raw api.value.automove \
    api.value.type api.value.union.name init_throws lex_throws locations lr.default-reduction \
    lr.keep-unreachable-state lr.type parse.assert parse.error parse.lac \
    parse.lac.es-capacity-initial parse.lac.memory-trace throws global_tokens_and_yystype";

/// The variables that take a count.
const LIMITS: &[&str] = &[
    "lr.search-limit",
    "lr.state-limit",
    "parse.depth-limit",
    "parse.repair-limit",
    "parse.stack-limit",
    "scanner.state-limit",
];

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
        if !VARIABLES.split(' ').any(|known| known == name) {
            let warning =
                Diagnostic::warning("unknown-define", format!("unknown variable `{name}`"));
            let warning = warning.label(variable.span, "this has no effect");
            self.report
                .add_misspelt(warning, (name, variable.span), VARIABLES.split(' '));
        }
        let value = self.define_value();
        let define = Define {
            name: name.to_owned(),
            value: self.file.code(value),
            span: directive.to(self.previous()),
        };
        self.record(define);
        Ok(())
    }

    fn define_value(&mut self) -> Span {
        match self.kind() {
            Kind::Code => {
                let block = inside(self.bump(), 1);
                self.check_type_depth(block);
                code::trim(self.text, block)
            }
            Kind::String => inside(self.bump(), 1),
            Kind::Number => self.bump(),
            Kind::Identifier if !self.at_definition() => self.bump(),
            _ => self.previous().after(),
        }
    }

    fn record(&mut self, define: Define) {
        let settings = &mut self.file.settings;
        let value = &define.value;
        let place = self
            .defined
            .entry(define.name.clone())
            .or_insert(settings.defines.len());
        if let Some(earlier) = settings.defines.get(*place) {
            if earlier.value.text != value.text {
                let message = format!("`{}` is defined twice", define.name);
                let error = Diagnostic::error("redeclared", message).label(define.span, "");
                self.report
                    .add(error.label(earlier.span, "first defined here"));
            }
            return;
        }
        match define.name.as_str() {
            "lr.type" => settings.method = value.text.parse().ok(),
            "lr.keep-unreachable-state" => settings.keep_unreachable_states = value.text != "false",
            _ => {}
        }
        self.check_value(&define);
        self.file.settings.defines.push(define);
    }

    fn check_value(&mut self, define: &Define) {
        let Define { name, value, .. } = define;
        let allowed: &[&str] = match name.as_str() {
            "lr.type" => &["lalr", "ielr", "canonical-lr", "canonical", "slr", "lr0"],
            "lr.keep-unreachable-state" | "parse.repair" | "parse.trace"
                if !value.text.is_empty() =>
            {
                &["true", "false"]
            }
            "lr.default-reduction" => &["most", "consistent", "accepting"],
            "parse.lac" => &["full", "none"],
            name if LIMITS.contains(&name) && define.limit().is_none() => {
                let message = format!("`{name}` takes a number from 1 to {}", u32::MAX);
                return self.report.error("invalid-define", define.span, message);
            }
            _ => return,
        };
        if !allowed.contains(&value.text.as_str()) {
            let message = format!("`{}` is not a value of `{name}`", value.text);
            let error = Diagnostic::error("invalid-define", message)
                .label(value.span, "")
                .note(format!("the values are: {}", allowed.join(", ")));
            let word = (value.text.as_str(), value.span);
            self.report
                .add_misspelt(error, word, allowed.iter().copied());
        }
    }
}
