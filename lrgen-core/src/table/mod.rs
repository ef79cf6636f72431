//! The resolved ACTION and GOTO table: at most one action for each state and token.

mod build;
mod loops;
mod row;
mod splits;

pub use crate::resolve::{Outcome, Reason};
pub use loops::ReductionLoop;
#[doc(hidden)]
pub use row::Row;
#[doc(hidden)]
pub use splits::{Split, Splits};

use crate::automaton::ItemSetId;
use crate::define_id;
use crate::grammar::{NonterminalId, RuleId, StartId, TokenId};
use crate::index::{Id, IndexVec};
use crate::phrase::count;

define_id! {
    /// A state of a [`Table`]. Its number is the one that reports show.
    pub StateId
}

/// What the parser does in a state on a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    /// Consumes the token and enters a state.
    Shift(StateId),
    /// Replaces a rule's right side by its left side.
    Reduce(RuleId),
    /// The input is a sentence.
    Accept,
    /// A syntax error that `%nonassoc` put there; no default reduction may cover it.
    Forbid,
}

/// A state and token with more than one action left after precedence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// Where.
    pub state: StateId,
    /// On which lookahead.
    pub token: TokenId,
    /// Whether shifting, or accepting, is among the actions.
    pub shifts: bool,
    /// The rules that could be reduced, in order.
    pub reductions: Vec<RuleId>,
}

/// A shift/reduce conflict that precedence settled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settlement {
    /// Where.
    pub state: StateId,
    /// The token that could be shifted.
    pub token: TokenId,
    /// The rule that could be reduced.
    pub rule: RuleId,
    /// Why it went the way it did; [`Reason::outcome`] tells which way.
    pub reason: Reason,
}

/// Conflicts, counted as Bison counts them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ConflictCounts {
    /// One for each state and token with a shift and a reduction.
    pub shift_reduce: usize,
    /// One for each reduction after the first, in each state on each token.
    pub reduce_reduce: usize,
}

impl ConflictCounts {
    /// Counts some of a table's conflicts.
    pub(crate) fn of(conflicts: &[Conflict]) -> Self {
        Self {
            shift_reduce: conflicts.iter().filter(|conflict| conflict.shifts).count(),
            reduce_reduce: conflicts
                .iter()
                .map(|conflict| conflict.reductions.len() - 1)
                .sum(),
        }
    }

    /// `1 shift/reduce conflict`, or `2 shift/reduce and 3 reduce/reduce conflicts`.
    pub(crate) fn in_words(self) -> String {
        match (self.shift_reduce, self.reduce_reduce) {
            (0, 0) => "no conflicts".to_owned(),
            (shift_reduce, 0) => count(shift_reduce, "shift/reduce conflict"),
            (0, reduce_reduce) => count(reduce_reduce, "reduce/reduce conflict"),
            (shift_reduce, reduce_reduce) => {
                format!("{shift_reduce} shift/reduce and {reduce_reduce} reduce/reduce conflicts")
            }
        }
    }
}

/// An automaton with its conflicts resolved and its unreachable states dropped. It has no default
/// reductions: an action is there only on the tokens that its method gives it.
///
/// ```
/// use lrgen_core::grammar::StartId;
/// use lrgen_core::table::Action;
/// use lrgen_core::{check::Analysis, reader::read};
///
/// let grammar = read("%left '+' %% e : e '+' e | 'n' ;").grammar.unwrap();
/// let table = Analysis::new(&grammar, None)?.table;
/// let (initial, n) = (table.initial(StartId::FIRST), grammar.token_named("'n'").unwrap());
/// assert!(matches!(table.action(initial, n), Some(Action::Shift(_))));
/// assert_eq!((table.conflicts().len(), table.settlements().len()), (0, 1));
/// # Ok::<(), lrgen_core::diagnostic::Diagnostic>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Table {
    /// The entries as they are stored.
    #[doc(hidden)]
    pub rows: IndexVec<StateId, Row>,
    conflicts: Vec<Conflict>,
    settlements: Vec<Settlement>,
    states: IndexVec<ItemSetId, Option<StateId>>,
}

impl Table {
    /// Every state, in order.
    pub fn states(&self) -> impl ExactSizeIterator<Item = StateId> + Clone + use<> {
        self.rows.ids()
    }

    /// The state in which a parse of `start` begins.
    pub fn initial(&self, start: StartId) -> StateId {
        StateId::new(start.index())
    }

    /// The action in `state` on `token`; `None` is a syntax error.
    pub fn action(&self, state: StateId, token: TokenId) -> Option<Action> {
        self.rows[state].action(token)
    }

    /// Every action of `state`, sorted by token.
    pub fn actions(&self, state: StateId) -> impl Iterator<Item = (TokenId, Action)> {
        self.rows[state].actions().into_iter()
    }

    /// The state entered when a reduction to `nonterminal` uncovers `state`.
    pub fn goto(&self, state: StateId, nonterminal: NonterminalId) -> Option<StateId> {
        self.rows[state].goto(nonterminal)
    }

    /// Every goto of `state`, sorted by nonterminal.
    pub fn gotos(&self, state: StateId) -> impl Iterator<Item = (NonterminalId, StateId)> {
        self.rows[state].gotos.iter().copied()
    }

    /// The item set that `state` was made from.
    pub fn item_set(&self, state: StateId) -> ItemSetId {
        self.rows[state].item_set
    }

    /// The state made from an item set, unless it was dropped.
    pub fn state_of(&self, item_set: ItemSetId) -> Option<StateId> {
        self.states[item_set]
    }

    /// What precedence left open, by state and then token. The table has yacc's choice for each.
    pub fn conflicts(&self) -> &[Conflict] {
        &self.conflicts
    }

    /// How many conflicts are left.
    pub fn conflict_counts(&self) -> ConflictCounts {
        ConflictCounts::of(&self.conflicts)
    }

    /// What precedence settled, by state and then token.
    pub fn settlements(&self) -> &[Settlement] {
        &self.settlements
    }
}
