//! The declarations that name no symbol.

use super::{Directive, Node, NodeKind, TokenKind, TreeReader, first_token};
use crate::diagnostic::Code;
use crate::grammar::{Expectation, Expected, Language};
use crate::syntax::ast::Define;
use crate::syntax::host_code;
use crate::syntax::yacc::directives::current_spelling;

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

/// Where code goes in the prologue, from the top.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum PrologueSection {
    Top,
    Requires,
    Rest,
    /// What follows the second `%%` of an included file.
    IncludedEpilogue,
}

impl TreeReader<'_, '_> {
    pub(super) fn parameters(&mut self, node: Node) {
        for block in node.children_of(NodeKind::Code) {
            let parameter = self.file.code(self.contents(block));
            self.file.settings.parameters.push(parameter);
        }
    }

    pub(super) fn generics(&mut self, node: Node) {
        for block in node.children_of(NodeKind::Code) {
            let list = self.file.code(self.contents(block));
            self.file.settings.generics.push(list);
        }
    }

    pub(super) fn variables(&mut self, node: Node) {
        for block in node.children_of(NodeKind::Code) {
            let variable = self.file.code(self.contents(block));
            self.file.settings.variables.push(variable);
        }
    }

    pub(super) fn code_section(&mut self, node: Node) {
        let section = match node.child(NodeKind::Name).map(|it| self.word(it).text) {
            Some("top") => PrologueSection::Top,
            Some("requires" | "imports") => PrologueSection::Requires,
            _ => PrologueSection::Rest,
        };
        let code = self.child_contents(node, NodeKind::Code);
        self.prologue.extend(code.map(|code| (section, code)));
    }

    /// `expected`, with the count that `node`, an `%expect` or `%expect-rr`, gives.
    pub(super) fn expect(&self, node: Node, mut expected: Expected) -> Expected {
        let slot = match first_token(node).kind {
            TokenKind::Directive(Directive::Expect) => &mut expected.shift_reduce,
            _ => &mut expected.reduce_reduce,
        };
        if let Some(count) = self.number(node) {
            let span = node.span();
            *slot = Some(Expectation { count, span });
        }
        expected
    }

    /// Records the directive that starts `node` as one that a generated parser cannot honour.
    pub(super) fn unsupported(&mut self, node: Node) {
        let directive = first_token(node).span;
        let name = current_spelling(self.slice(directive));
        let unsupported = &mut self.file.settings.unsupported;
        if unsupported.iter().all(|(known, _)| *known != name) {
            unsupported.push((name, directive));
        }
    }

    pub(super) fn language(&mut self, node: Node) {
        let Some(value) = node.child(NodeKind::Value) else {
            return;
        };
        let name = self.word(value).text;
        let mut foreign = ["C", "C++", "D", "Go", "Java"].into_iter();
        self.file.settings.language = match foreign.find(|it| it.eq_ignore_ascii_case(name)) {
            Some(name) => Language::Foreign(name, node.span()),
            None if name.eq_ignore_ascii_case("rust") => Language::Rust,
            None => {
                let message = "the languages are Rust, C, C++, D, Go and Java";
                return self.report.error(Code::Syntax, value.span(), message);
            }
        };
    }

    pub(super) fn skeleton(&mut self, node: Node) {
        let Some(value) = node.child(NodeKind::Value) else {
            return;
        };
        let file = self.word(value).text;
        if file.starts_with("glr") {
            self.ask_for_glr(node);
        }
        // The C skeletons also serve for C++, so only the code can tell those apart.
        let name = match file.rsplit('.').next() {
            Some("cc") => "C++",
            Some("d") => "D",
            Some("java") => "Java",
            _ => return,
        };
        self.file.settings.language = Language::Foreign(name, node.span());
    }

    pub(super) fn define(&mut self, node: Node) {
        let Some(variable) = node.child(NodeKind::Name).filter(|_| !node.is_broken()) else {
            return;
        };
        let variable = self.word(variable);
        let value = match node.child(NodeKind::Value) {
            Some(value) if first_token(value).kind == TokenKind::Code => {
                host_code::trim(self.file.text, self.contents(value))
            }
            Some(value) => self.contents(value),
            None => node.span().after(),
        };
        self.file.defines.push(Define {
            name: current_name(variable.text),
            name_span: variable.span,
            value: self.file.code(value),
            span: node.span(),
        });
    }

    /// Adds the settings that come from outside the grammar's files.
    pub(super) fn outside_settings(&mut self) {
        for (setting, span) in self.sources.iter().flat_map(|it| it.settings()) {
            let (name_span, value) = setting.parts(span.start);
            let name = current_name(self.slice(name_span));
            if setting.is_forced {
                self.file.defines.retain(|define| define.name != name);
            }
            self.file.defines.push(Define {
                name,
                name_span,
                value: self.file.code(value),
                span: *span,
            });
        }
    }
}

fn current_name(variable: &str) -> &str {
    let renamed = RENAMED.iter().find(|(old, _)| *old == variable);
    renamed.map_or(variable, |&(_, new)| new)
}
