//! The one limit on the size of a scanner, and on the work of building it.

use crate::diagnostic::{Code, Diagnostic, Span};
use crate::grammar::Settings;

const DEFAULT_STATES: usize = 100_000;
/// Work is limited too, since a few states can take long to build if each holds very many NFA
/// nodes.
const STEPS_PER_STATE: usize = 256;
/// How many NFA nodes are allowed for each state. The NFA is larger than the DFA, since patterns
/// share no nodes.
const NODES_PER_STATE: usize = 4;

/// The limit was passed.
pub(super) struct Exceeded;

pub(super) struct Limit {
    pub states: usize,
    steps_left: usize,
}

impl Limit {
    pub fn of(settings: &Settings) -> Self {
        let states = settings
            .defines
            .scanner_state_limit
            .unwrap_or(DEFAULT_STATES);
        let states = states.min(u32::MAX as usize / (2 * NODES_PER_STATE));
        let steps_left = states.max(DEFAULT_STATES).saturating_mul(STEPS_PER_STATE);
        Self { states, steps_left }
    }

    /// How long a pattern may be with its fragments written out. Lowering the limit on states does
    /// not lower this.
    pub fn pattern_length(&self) -> usize {
        self.states.max(DEFAULT_STATES)
    }

    pub fn nodes(&self) -> usize {
        self.pattern_length() * NODES_PER_STATE
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), Exceeded> {
        self.steps_left = self.steps_left.checked_sub(steps).ok_or(Exceeded)?;
        Ok(())
    }

    /// The error for the pattern at `culprit`.
    pub fn exceeded_by(&self, culprit: Span) -> Diagnostic {
        let message = format!("the scanner outgrows its limit of {} states", self.states);
        Code::ScannerStateLimit
            .error(message)
            .label(culprit, "this pattern adds the most")
            .note(
                "a count multiplies states, and after a loop that matches the same text, \
                 as in `[ab]*a[ab]{20}`, each repeat doubles them",
            )
            .help(format!(
                "match more loosely and check the text in the token's action, \
                 or raise the limit with `%define scanner.state-limit {}`",
                self.pattern_length().saturating_mul(4)
            ))
    }
}
