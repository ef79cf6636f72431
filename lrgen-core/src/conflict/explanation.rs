//! What is found out about a conflict, as data.

use super::Derivation;
use crate::automaton::Item;
use crate::grammar::{Grammar, RuleId, StartId, Symbol, TokenId};
use crate::table::{Action, Conflict, StateId};
use crate::wording::Names;

/// One of the actions in a conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choice {
    /// Shift the token, or accept if it is `$end`.
    Shift,
    /// Reduce by a rule.
    Reduce(RuleId),
}

impl Choice {
    /// The choice that a table's `action` makes, unless that is an error.
    pub(crate) fn of(action: Action) -> Option<Self> {
        match action {
            Action::Shift(_) | Action::Accept => Some(Self::Shift),
            Action::Reduce(rule) => Some(Self::Reduce(rule)),
            Action::Forbid => None,
        }
    }

    /// The actions of `conflict`, the one that yacc takes first.
    pub fn all(conflict: &Conflict) -> impl Iterator<Item = Self> + Clone {
        let reductions = conflict.reductions.iter().copied().map(Self::Reduce);
        conflict
            .shifts
            .then_some(Self::Shift)
            .into_iter()
            .chain(reductions)
    }
}

/// What the examples of an [`Explanation`] show.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Finding {
    /// Both derivations have the same root and the same leaves.
    Ambiguous,
    /// The inputs are the same up to and including the token, and the search for an ambiguity
    /// stopped at its limit.
    MaybeAmbiguous,
    /// The inputs are the same up to and including the token, and no input allows both actions.
    NeedsLookahead,
    /// No stack allows both actions. The conflict exists because the method does not tell two
    /// contexts apart. An action that no input needs has no derivation.
    SeparateContexts,
    /// The search stopped at its limit before it had compared the contexts.
    Unknown,
}

/// A whole input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sentence {
    /// Its start symbol.
    pub start: StartId,
    /// The tokens, without `$end`.
    pub tokens: Vec<TokenId>,
    /// How many of them are read before the conflict.
    pub position: usize,
    /// Whether the table's parser, which makes yacc's choice in each conflict, accepts it.
    pub is_accepted: bool,
}

impl Sentence {
    /// The tokens' names, with `•` at the conflict. A long middle is left out.
    pub fn text(&self, grammar: &Grammar) -> String {
        let symbols: Vec<Symbol> = self.tokens.iter().copied().map(Symbol::Token).collect();
        let (before, after) = symbols.split_at(self.position);
        Names::new(grammar).around_dot(before, after)
    }

    /// Whether the leaves of `derivation` are these very tokens, apart from a final `$end`.
    pub(crate) fn is_leaves_of(&self, derivation: &Derivation) -> bool {
        let (before, after) = derivation.leaves();
        let leaves = before.iter().chain(&after).map(|leaf| leaf.token());
        let tokens = self.tokens.iter().copied().map(Some);
        leaves.filter(|&it| it != Some(TokenId::END)).eq(tokens)
    }
}

/// An input for which one action is right.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Example {
    /// The action.
    pub choice: Choice,
    /// The item of the conflict's state that calls for it.
    pub item: Item,
    /// How the input derives, if one was found.
    pub derivation: Option<Derivation>,
    /// The input in tokens alone, if the table's parser does meet the conflict on it.
    pub sentence: Option<Sentence>,
}

/// Two actions of a conflict, with an example of each.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Explanation {
    /// Where the conflict is.
    pub state: StateId,
    /// On which lookahead.
    pub token: TokenId,
    /// What the examples show.
    pub finding: Finding,
    /// A shift comes before a reduction.
    pub examples: [Example; 2],
}
