//! Generalised LR parsing: the algorithm alone, which knows no values and no tokens but their numbers.
//!
//! Generated parsers reach it through `v1::glr`, and `lrgen parse --glr` uses it directly. It is public
//! only for that command, which requires this very version of the crate.
//!
//! | Module | Job |
//! |---|---|
//! | `graph` | The stacks and the derivations of their symbols, as data |
//! | `stacks` | Takes every stack through one token |
//! | `lookahead` | Tests whether a token could come next, and changes nothing |
//! | `choice` | Applies `%dprec` and `%merge`, and finds what they leave ambiguous |
//! | `replay` | Turns the chosen derivations into the shifts and reductions of an LR parser |

mod choice;
mod graph;
mod lookahead;
mod memo;
mod readings;
mod replay;
mod stacks;

pub use self::choice::{Ambiguity, Preference, Reading, find_ambiguity};
pub use self::graph::{Content, Ends, Graph, PartId, WayId};
pub use self::lookahead::admits;
pub use self::readings::Readings;
pub use self::replay::{Move, Replay};
pub use self::stacks::{Outcome, Stacks};

/// An entry of an action table that may have conflicts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Action {
    /// Holds the state to go to.
    Shift(usize),
    /// Holds the step, which is the automaton's number for a rule.
    Reduce(usize),
    /// The input is a sentence.
    Accept,
    /// The token cannot come next.
    Error,
    /// Several actions, which [`Automaton::choice`] lists from this index on.
    Conflict(usize),
}

/// An LR automaton, and the single stack that it had when the parse split.
pub trait Automaton {
    /// What to do in `state` when `token` is next.
    fn action(&self, state: usize, token: usize) -> Action;

    /// An entry of the lists of conflicting actions. Each list starts with yacc's choice, goes on
    /// with the other reductions from the last rule to the first, and ends with [`Action::Error`].
    fn choice(&self, index: usize) -> Action;

    /// How many symbols a step pops.
    fn length(&self, step: usize) -> usize;

    /// The state to go to when a step uncovers `state`.
    fn goto(&self, state: usize, step: usize) -> usize;

    /// The state at `depth` of the single stack. The initial state is at depth 0.
    fn stacked(&self, depth: usize) -> usize;

    /// What `%dprec` and `%merge` say of a step.
    fn preference(&self, step: usize) -> Preference;
}

/// The parse would need more nodes than its limit allows.
pub struct TooLarge;
