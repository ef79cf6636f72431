//! The bound on an automaton's size.

use std::fmt;

use crate::diagnostic::{Benefit, Detail};
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::{Grammar, Method};

/// How large an automaton may grow.
///
/// A state also counts once more for each 200 items or transitions in it, so that a few huge states
/// cannot slip under the limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StateLimit {
    cores: usize,
    item_sets: usize,
}

impl StateLimit {
    /// How many items or transitions weigh as much as one state.
    const ITEMS_PER_STATE: usize = 200;

    /// At most `states` states, under any method.
    pub fn new(states: usize) -> Self {
        let states = states.min(u32::MAX as usize / 2);
        Self {
            cores: states,
            item_sets: states,
        }
    }

    /// The limit that `%define lr.state-limit` sets, or else the default.
    pub fn of(grammar: &Grammar) -> Self {
        let states = grammar.settings.defines.state_limit;
        states.map_or_else(Self::default, Self::new)
    }

    pub(super) fn for_cores(self) -> Budget {
        Budget {
            method: Method::Lr0,
            states: self.cores,
            spent: 0,
        }
    }

    /// IELR's annotations get a budget of their own, as large as that of the cores.
    pub(super) fn for_annotations(self) -> Budget {
        Budget {
            method: Method::Ielr,
            ..self.for_cores()
        }
    }

    pub(super) fn for_item_sets(self, method: Method) -> Budget {
        Budget {
            method,
            states: self.item_sets,
            spent: 0,
        }
    }
}

/// 250,000 LR(0) states, which may be split into 8,000,000.
impl Default for StateLimit {
    fn default() -> Self {
        Self {
            cores: 250_000,
            item_sets: 8_000_000,
        }
    }
}

/// Counts the size of one construction against its limit.
pub(super) struct Budget {
    method: Method,
    states: usize,
    spent: u64,
}

impl Budget {
    /// Counts `states` new states and `items` items or transitions, and fails once they pass the
    /// limit.
    pub(super) fn spend(&mut self, states: usize, items: usize) -> Result<(), TooManyStates> {
        self.spent += (states * StateLimit::ITEMS_PER_STATE + items) as u64;
        if self.spent / StateLimit::ITEMS_PER_STATE as u64 > self.states as u64 {
            return Err(TooManyStates {
                method: self.method,
                limit: self.states,
            });
        }
        Ok(())
    }
}

/// An automaton outgrew its [`StateLimit`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TooManyStates {
    /// The construction that did; LR(0) is the first step of each of the others.
    pub method: Method,
    /// The number of states allowed.
    pub limit: usize,
}

impl TooManyStates {
    /// The error to show for `grammar`.
    pub fn diagnostic(self, grammar: &Grammar) -> Diagnostic {
        let error = Code::StateLimit
            .error(self.to_string())
            .label(
                grammar.settings.rules_marker,
                "while building the automaton of these rules",
            )
            .help("`%define lr.state-limit N` raises the limit");
        match self.method {
            Method::Canonical => {
                error.help_detail(Detail::BetterMethod(Method::Ielr, Benefit::FewerStates))
            }
            _ => error,
        }
    }
}

impl fmt::Display for TooManyStates {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "the {} automaton passes the limit of {} LR states",
            self.method, self.limit
        )
    }
}

impl std::error::Error for TooManyStates {}
