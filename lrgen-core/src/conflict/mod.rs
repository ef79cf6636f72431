//! Explains a conflict by example.
//!
//! An ambiguity gets one input with two derivations. Any other conflict gets two inputs, which are
//! the same up to the conflict's token where they can be. Every search is bounded by steps, so the
//! same grammar gets the same explanation anywhere.

mod context;
mod derivation;
mod draw;
mod frontier;
mod group;
mod pending;
mod replay;
mod shortest;
mod stacks;
mod unify;

pub use derivation::{Derivation, Node, NodeKind};
pub(crate) use group::kinds_of;
pub use group::{Group, groups};
pub(crate) use replay::feed;

use crate::automaton::{Automaton, Item, ItemSetId};
use crate::check::Analysis;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, NonterminalId, RuleId, StartId, Symbol, TokenId};
use crate::sets::Sets;
use crate::table::{Conflict, StateId, Table};
use crate::wording;
use derivation::{Outline, rest};
use frontier::{Failure, Steps};
use pending::Corners;
use shortest::Yields;
use stacks::Stacks;
use unify::Ambiguity;

/// One of the actions in a conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choice {
    /// Shift the token, or accept if it is `$end`.
    Shift,
    /// Reduce by a rule.
    Reduce(RuleId),
}

impl Choice {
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
#[non_exhaustive]
pub enum Finding {
    /// Both derivations have the same root and the same leaves.
    Ambiguous,
    /// The inputs are the same up to and including the token, and the search for an ambiguity
    /// stopped at its limit.
    MaybeAmbiguous,
    /// The inputs are the same up to and including the token, and no input allows both actions.
    NeedsLookahead,
    /// No stack allows both actions: the method took different contexts for one. An action that no
    /// input needs has no derivation.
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
        wording::around_dot(grammar, before, after)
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

/// How many steps the search for an ambiguity may take for one conflict. All conflicts together may
/// take 15 times that, after which each gets only a glance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SearchLimit(pub usize);

impl SearchLimit {
    /// How many conflicts can use all their steps.
    const CONFLICTS: usize = 15;

    /// The limit that `%define lr.search-limit` sets, or else the default.
    ///
    /// # Errors
    /// If the declaration's value is not a number.
    pub fn of(grammar: &Grammar) -> Result<Self, Diagnostic> {
        Ok(grammar
            .settings
            .number("lr.search-limit")?
            .map_or_else(Self::default, Self))
    }
}

/// 300,000 steps.
impl Default for SearchLimit {
    fn default() -> Self {
        Self(300_000)
    }
}

/// Explains the conflicts of one table. They share its limit, and what it has learnt of the table.
pub struct Explainer<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    automaton: &'a Automaton,
    table: &'a Table,
    yields: Yields,
    stacks: Stacks<'a>,
    corners: Corners,
    limit: usize,
    /// What is left for ambiguities, and for the examples that stand in for them.
    for_ambiguities: Steps,
    for_contexts: Steps,
}

impl<'a> Explainer<'a> {
    /// How many states of a set weigh as much as one step.
    const STATES_PER_STEP: usize = 4;
    /// The part of a conflict's steps that a glance takes.
    const GLANCE: usize = 30;
    /// How many pairs of actions in a group get a glance before the first gets all its steps.
    const PAIRS_TRIED: usize = 8;

    /// An explainer for `analysis`, which was made of `grammar`.
    pub fn new(grammar: &'a Grammar, analysis: &'a Analysis, limit: SearchLimit) -> Self {
        let Analysis {
            sets,
            automaton,
            table,
        } = analysis;
        let yields = Yields::new(grammar);
        let total = |limit: usize| Steps(limit.saturating_mul(SearchLimit::CONFLICTS));
        Self {
            grammar,
            sets,
            automaton,
            table,
            stacks: Stacks::new(grammar, automaton, table, &yields),
            yields,
            corners: Corners::new(grammar, sets),
            limit: limit.0,
            for_ambiguities: total(limit.0),
            for_contexts: total(limit.0.max(SearchLimit::default().0)),
        }
    }

    /// Explains one of `conflicts`, such as a [`Group`]'s: an ambiguity if one is found.
    ///
    /// # Panics
    /// If there are none.
    pub fn explain(&mut self, conflicts: &[Conflict]) -> Explanation {
        let pairs = conflicts.iter().flat_map(|conflict| {
            let first = Choice::all(conflict)
                .next()
                .expect("a conflict has actions");
            Choice::all(conflict)
                .skip(1)
                .map(move |second| (conflict, [first, second]))
        });
        let mut best = None;
        for (conflict, choices) in pairs.take(Self::PAIRS_TRIED) {
            let glance = self.explain_within(conflict, choices, self.limit / Self::GLANCE);
            if glance.finding == Finding::Ambiguous {
                return glance;
            }
            best = best
                .into_iter()
                .chain([(conflict, glance)])
                .min_by_key(|(_, found)| found.finding);
        }
        match best.expect("there is a conflict to explain") {
            (conflict, glance) if glance.finding == Finding::MaybeAmbiguous => {
                self.explain_between(conflict, glance.examples.map(|example| example.choice))
            }
            (_, glance) => glance,
        }
    }

    /// Explains two actions of `conflict`, given in the order of [`Choice::all`].
    pub fn explain_between(&mut self, conflict: &Conflict, choices: [Choice; 2]) -> Explanation {
        self.explain_within(conflict, choices, self.limit)
    }

    fn explain_within(
        &mut self,
        conflict: &Conflict,
        choices: [Choice; 2],
        steps: usize,
    ) -> Explanation {
        let Conflict { state, token, .. } = *conflict;
        let items = choices.map(|choice| self.items(state, token, choice));
        let shared = self.with_context_steps(|this, steps| {
            this.stack_for(state, token, [items[0][0], items[1][0]], steps)
        });
        let finding = match shared {
            Err(Failure::Impossible) => Finding::SeparateContexts,
            Err(Failure::OutOfSteps) => Finding::Unknown,
            Ok(_) => {
                let allowed = steps.min(self.for_ambiguities.0.max(self.limit / Self::GLANCE));
                let mut steps = Steps(allowed);
                let found = self.unify(state, token, (&items[0], items[1][0]), &mut steps);
                self.for_ambiguities.spend(allowed - steps.0);
                match found {
                    Ok(ambiguity) => return self.of_ambiguity(conflict, choices, &ambiguity),
                    Err(Failure::Impossible) => Finding::NeedsLookahead,
                    Err(Failure::OutOfSteps) => Finding::MaybeAmbiguous,
                }
            }
        };
        let stack = shared.as_deref().ok();
        let examples = choices.map(|choice| self.example(state, token, choice, stack));
        Explanation {
            state,
            token,
            finding,
            examples,
        }
    }

    /// An input for which `choice` is right in `state` on `token`: on `stack`, or else on the best.
    pub(crate) fn example(
        &mut self,
        state: StateId,
        token: TokenId,
        choice: Choice,
        stack: Option<&[StateId]>,
    ) -> Example {
        let items = self.items(state, token, choice);
        let outline = self.with_context_steps(|this, steps| match stack {
            Some(stack) => this.outline_on(stack, token, &items, steps),
            None => {
                let stack = this.stack_for(state, token, [items[0]; 2], steps)?;
                this.outline_on(&stack, token, &items, steps)
            }
        });
        let Ok(mut outline) = outline else {
            return Example {
                choice,
                item: items[0],
                derivation: None,
                sentence: None,
            };
        };
        let sentence = self.sentence(state, token, &outline);
        if token != TokenId::END {
            outline.spine.pop();
        }
        Example {
            choice,
            item: outline.spine[0],
            derivation: Some(outline.derivation(self.grammar)),
            sentence,
        }
    }

    /// The cheapest symbols that lead from an initial state to `state`.
    pub(crate) fn prefix(&self, state: StateId) -> Vec<Symbol> {
        let stack = self.stacks.route(state).into_iter();
        stack
            .filter_map(|state| self.table.rows[state].accessing_symbol)
            .collect()
    }

    fn of_ambiguity(
        &mut self,
        conflict: &Conflict,
        choices: [Choice; 2],
        ambiguity: &Ambiguity,
    ) -> Explanation {
        let Conflict { state, token, .. } = *conflict;
        let mut whole = ambiguity.outlines[0].clone();
        let root = Item::start_of(whole.spine[whole.spine.len() - 1].rule);
        let stack = self.stacks.route(ambiguity.beneath);
        let above = self.with_context_steps(|this, steps| {
            this.climb(&stack, [(root, None)].into_iter(), steps)
        });
        let sentence = above.ok().and_then(|above| {
            whole.spine.extend(&above[1..]);
            self.sentence(state, token, &whole)
        });
        let examples = [0, 1].map(|side| Example {
            choice: choices[side],
            item: ambiguity.outlines[side].spine[0],
            derivation: Some(ambiguity.outlines[side].derivation(self.grammar)),
            sentence: sentence.clone(),
        });
        Explanation {
            state,
            token,
            finding: Finding::Ambiguous,
            examples,
        }
    }

    /// The shortest text of `outline`, whose root is a start rule, if it leads the parser to `state`.
    fn sentence(&self, state: StateId, token: TokenId, outline: &Outline) -> Option<Sentence> {
        let root = outline.spine.last()?.rule;
        let starts = &self.grammar.starts;
        let start = starts.ids().find(|&start| starts[start].rule == root)?;
        let (before, after) = outline.derivation(self.grammar).leaves();
        let mut tokens = self.yields.text(self.grammar, &before)?;
        let position = tokens.len();
        tokens.extend(self.yields.text(self.grammar, &after)?);
        if tokens.get(position).copied().unwrap_or(TokenId::END) != token {
            return None;
        }
        let is_accepted = self.run_through(start, &tokens, position, state)?;
        Some(Sentence {
            start,
            tokens,
            position,
            is_accepted,
        })
    }

    /// Runs a search that always ends, but may take long in a huge grammar.
    fn with_context_steps<T>(&mut self, search: impl FnOnce(&mut Self, &mut Steps) -> T) -> T {
        let most = self.limit.max(SearchLimit::default().0);
        let allowed = most.min(self.for_contexts.0.max(most / Self::GLANCE));
        let mut steps = Steps(allowed);
        let found = search(self, &mut steps);
        self.for_contexts.spend(allowed - steps.0);
        found
    }

    /// The items of `state` that call for `choice`; never none.
    fn items(&self, state: StateId, token: TokenId, choice: Choice) -> Vec<Item> {
        match choice {
            Choice::Shift => shifting_items(
                self.grammar,
                self.automaton,
                self.table.item_set(state),
                token,
            ),
            Choice::Reduce(rule) => vec![Item::end_of(self.grammar, rule)],
        }
    }
}

/// The items of an item set that shift `token`, or accept on it.
pub(crate) fn shifting_items(
    grammar: &Grammar,
    automaton: &Automaton,
    id: ItemSetId,
    token: TokenId,
) -> Vec<Item> {
    let token = Symbol::Token(token);
    let accepting = automaton.kernel(id).iter().filter(|item| {
        grammar.rules[item.rule].lhs == NonterminalId::ACCEPT
            && rest(grammar, **item).next() == Some(token)
    });
    let shifted = automaton
        .successor(id, token)
        .map_or(&[][..], |target| automaton.kernel(target));
    let shifting = shifted.iter().map(|item| item.retreated());
    accepting.copied().chain(shifting).collect()
}
