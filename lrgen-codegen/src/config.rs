//! The `%define` variables that shape the generated parser. The reader has checked their values.

use lrgen_core::grammar::{DefaultReduction, Settings, UserCode};

use crate::tables::Defaults;

pub(crate) struct Config {
    /// `api.error.type`.
    pub(crate) error_type: Option<UserCode>,
    /// `api.token.type`: the user's own enum, in place of a generated one.
    pub(crate) token_type: Option<UserCode>,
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
        let defines = &settings.defines;
        Self {
            error_type: defines.error_type.clone(),
            token_type: defines.token_type.clone(),
            defaults: match defines.default_reduction {
                Some(DefaultReduction::Consistent) => Defaults::Consistent,
                Some(DefaultReduction::Accepting) => Defaults::Accepting,
                // A reduction on a wrong token cannot be taken back, and hides the repairs that came before.
                None if defines.repairs() => Defaults::Forced,
                Some(DefaultReduction::Most) | None => Defaults::Most,
            },
            repairs: defines.repairs(),
            repair_limit: defines.repair_limit,
            checks_ahead: defines.lac,
            traces: defines.trace,
            stack_limit: defines.stack_limit,
            depth_limit: defines.depth_limit,
        }
    }
}
