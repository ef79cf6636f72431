//! The `%define` variables that shape the generated parser.

use lrgen_core::diagnostic::Diagnostic;
use lrgen_core::grammar::{Code, Grammar};

use crate::tables::Defaults;

pub(crate) struct Config {
    /// `api.error.type`.
    pub(crate) error_type: Option<Code>,
    /// `api.token.type`: the user's own enum, in place of a generated one.
    pub(crate) token_type: Option<Code>,
    /// `lr.default-reduction`.
    pub(crate) defaults: Defaults,
    /// `parse.lac`.
    pub(crate) checks_ahead: bool,
    /// `parse.repair`.
    pub(crate) repairs: bool,
    /// `parse.repair-limit`.
    pub(crate) repair_limit: Option<usize>,
    /// `parse.trace`.
    pub(crate) traces: bool,
    /// `parse.stack-limit`.
    pub(crate) stack_limit: Option<usize>,
    /// `parse.depth-limit`, for the typed tree.
    pub(crate) depth_limit: Option<usize>,
}

const FLAG: &[(&str, bool)] = &[("", true), ("true", true), ("false", false)];
const DEFAULTS: &[(&str, Defaults)] = &[
    ("most", Defaults::Most),
    ("consistent", Defaults::Consistent),
    ("accepting", Defaults::Accepting),
];

impl Config {
    pub(crate) fn new(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let code = |name| {
            grammar
                .settings
                .define(name)
                .map(|define| define.value.clone())
        };
        let mut reader = Reader {
            grammar,
            diagnostics,
        };
        let repairs = reader.choice("parse.repair", FLAG).unwrap_or(false);
        // A reduction on a wrong token cannot be taken back, and hides the repairs that came before.
        let usual_defaults = if repairs {
            Defaults::Forced
        } else {
            Defaults::Most
        };
        Self {
            error_type: code("api.error.type"),
            token_type: code("api.token.type"),
            defaults: reader
                .choice("lr.default-reduction", DEFAULTS)
                .unwrap_or(usual_defaults),
            repairs,
            repair_limit: reader.limit("parse.repair-limit"),
            checks_ahead: reader
                .choice("parse.lac", &[("none", false), ("full", true)])
                .unwrap_or(false),
            traces: reader.choice("parse.trace", FLAG).unwrap_or(false),
            stack_limit: reader.limit("parse.stack-limit"),
            depth_limit: reader.limit("parse.depth-limit"),
        }
    }
}

struct Reader<'a> {
    grammar: &'a Grammar,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl Reader<'_> {
    fn choice<T: Copy>(&mut self, name: &str, choices: &[(&str, T)]) -> Option<T> {
        let words = choices.iter().filter(|(word, _)| !word.is_empty());
        let wanted = words
            .map(|(word, _)| format!("`{word}`"))
            .collect::<Vec<_>>()
            .join(" or ");
        self.read(name, &wanted, |value| {
            choices
                .iter()
                .find(|(word, _)| *word == value)
                .map(|&(_, choice)| choice)
        })
    }

    fn limit(&mut self, name: &str) -> Option<usize> {
        self.read(name, "a number from 1 to 4294967295", |value| {
            let limit = value.parse::<u32>().ok().filter(|&limit| limit > 0)?;
            Some(limit as usize)
        })
    }

    fn read<T>(
        &mut self,
        name: &str,
        wanted: &str,
        parse: impl FnOnce(&str) -> Option<T>,
    ) -> Option<T> {
        let define = self.grammar.settings.define(name)?;
        let value = parse(define.value.text.trim());
        if value.is_none() {
            let error = Diagnostic::error("invalid-define", format!("`{name}` takes {wanted}"));
            self.diagnostics.push(error.label(define.span, ""));
        }
        value
    }
}
