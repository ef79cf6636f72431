//! The `%define` variables that shape the generated parser. The reader has checked their values.

use lrgen_core::grammar::{Code, Settings};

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

impl Config {
    pub(crate) fn new(settings: &Settings) -> Self {
        let code = |name| Some(settings.define(name)?.value.clone());
        let word = |name| Some(settings.define(name)?.value.text.as_str());
        let is_on = |name| word(name).is_some_and(|value| value != "false");
        let repairs = is_on("parse.repair");
        Self {
            error_type: code("api.error.type"),
            token_type: code("api.token.type"),
            defaults: match word("lr.default-reduction") {
                Some("consistent") => Defaults::Consistent,
                Some("accepting") => Defaults::Accepting,
                // A reduction on a wrong token cannot be taken back, and hides the repairs that came before.
                None if repairs => Defaults::Forced,
                _ => Defaults::Most,
            },
            repairs,
            repair_limit: settings.limit("parse.repair-limit"),
            checks_ahead: word("parse.lac") == Some("full"),
            traces: is_on("parse.trace"),
            stack_limit: settings.limit("parse.stack-limit"),
            depth_limit: settings.limit("parse.depth-limit"),
        }
    }
}
