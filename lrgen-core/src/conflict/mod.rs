//! Explains a conflict by example.
//!
//! An ambiguity gets one input with two derivations. Any other conflict gets two inputs, which are
//! the same up to the conflict's token where they can be. Every search is bounded by steps, so the
//! same grammar gets the same explanation anywhere.

mod bracket;
mod budget;
mod context;
mod derivation;
mod explanation;
mod frontier;
mod group;
mod pending;
mod replay;
mod shortest;
mod stacks;
mod unify;

pub use budget::SearchLimit;
pub use derivation::{Derivation, Node, NodeKind};
pub use explanation::{Choice, Example, Explanation, Finding, Sentence};
pub(crate) use group::unit_closure;
pub use group::{Group, groups};
pub(crate) use replay::feed;

use crate::analysis::Analysis;
use crate::automaton::{Automaton, Item, ItemSetId};
use crate::grammar::{Grammar, NonterminalId, Symbol, TokenId};
use crate::sets::Sets;
use crate::table::{Conflict, StateId, Table};

use budget::{SharedBudget, Steps};
use derivation::{Skeleton, rest};
use frontier::SearchFailure;
use pending::LeftCorners;
use shortest::ShortestYields;
use stacks::Stacks;
use unify::Ambiguity;

/// Explains the conflicts of one table. The searches for all of them share one budget of steps, and
/// what has been worked out about the table.
pub struct Explainer<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    automaton: &'a Automaton,
    table: &'a Table,
    yields: ShortestYields,
    stacks: Stacks<'a>,
    corners: LeftCorners,
    ambiguity_budget: SharedBudget,
    /// For the examples that are shown where no ambiguity is found. It is never below the default,
    /// so a low `lr.search-limit` still leaves examples.
    context_budget: SharedBudget,
}

impl<'a> Explainer<'a> {
    /// How many states can be looked at for the cost of one step.
    const STATES_PER_STEP: usize = 4;
    /// How many pairs of actions in a group get a quick search. If none shows an ambiguity, the
    /// most promising pair gets a full search.
    pub(crate) const PAIRS_TRIED: usize = 8;

    /// An explainer for `analysis`, which was made of `grammar`.
    pub fn new(grammar: &'a Grammar, analysis: &'a Analysis, limit: SearchLimit) -> Self {
        let Analysis {
            sets,
            automaton,
            table,
        } = analysis;
        let yields = ShortestYields::new(grammar);
        Self {
            grammar,
            sets,
            automaton,
            table,
            stacks: Stacks::new(grammar, automaton, table, &yields),
            yields,
            corners: LeftCorners::new(grammar, sets),
            ambiguity_budget: SharedBudget::new(limit.0),
            context_budget: SharedBudget::new(limit.0.max(SearchLimit::default().0)),
        }
    }

    /// Explains one of `conflicts`, such as those of a [`Group`]. It prefers one that shows an
    /// ambiguity.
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
            let quick =
                self.explain_within(conflict, choices, self.ambiguity_budget.quick_allowance());
            if quick.finding == Finding::Ambiguous {
                return quick;
            }
            best = best
                .into_iter()
                .chain([(conflict, quick)])
                .min_by_key(|(_, found)| found.finding);
        }
        match best.expect("there is a conflict to explain") {
            (conflict, quick) if quick.finding == Finding::MaybeAmbiguous => {
                self.explain_between(conflict, quick.examples.map(|example| example.choice))
            }
            (_, quick) => quick,
        }
    }

    /// Explains two actions of `conflict`, given in the order of [`Choice::all`].
    pub fn explain_between(&mut self, conflict: &Conflict, choices: [Choice; 2]) -> Explanation {
        self.explain_within(conflict, choices, self.ambiguity_budget.full_allowance())
    }

    fn explain_within(
        &mut self,
        conflict: &Conflict,
        choices: [Choice; 2],
        allowed: Steps,
    ) -> Explanation {
        let Conflict { state, token, .. } = *conflict;
        let items = choices.map(|choice| self.items(state, token, choice));
        let shared = self.with_context_steps(|this, steps| {
            this.stack_for(state, token, [items[0][0], items[1][0]], steps)
        });
        let finding = match shared {
            Err(SearchFailure::Impossible) => Finding::SeparateContexts,
            Err(SearchFailure::OutOfSteps) => Finding::Unknown,
            Ok(_) => {
                let mut steps = allowed;
                let found = self.unify(state, token, (&items[0], items[1][0]), &mut steps);
                self.ambiguity_budget.charge(allowed, steps);
                match found {
                    Ok(ambiguity) => return self.of_ambiguity(conflict, choices, &ambiguity),
                    Err(SearchFailure::Impossible) => Finding::NeedsLookahead,
                    Err(SearchFailure::OutOfSteps) => Finding::MaybeAmbiguous,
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

    /// An input for which `choice` is right in `state` on `token`. If `stack` is given, the input
    /// builds that stack; otherwise it builds the cheapest one that will do.
    pub(crate) fn example(
        &mut self,
        state: StateId,
        token: TokenId,
        choice: Choice,
        stack: Option<&[StateId]>,
    ) -> Example {
        let items = self.items(state, token, choice);
        let skeleton = self.with_context_steps(|this, steps| match stack {
            Some(stack) => this.skeleton_on(stack, token, &items, steps),
            None => {
                let stack = this.stack_for(state, token, [items[0]; 2], steps)?;
                this.skeleton_on(&stack, token, &items, steps)
            }
        });
        let Ok(mut skeleton) = skeleton else {
            return Example {
                choice,
                item: items[0],
                derivation: None,
                sentence: None,
            };
        };
        let sentence = self.sentence(state, token, &skeleton);
        if token != TokenId::END {
            skeleton.spine.pop();
        }
        Example {
            choice,
            item: skeleton.spine[0],
            derivation: Some(skeleton.derivation(self.grammar)),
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
        let mut whole = ambiguity.skeletons[0].clone();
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
            item: ambiguity.skeletons[side].spine[0],
            derivation: Some(ambiguity.skeletons[side].derivation(self.grammar)),
            sentence: sentence.clone(),
        });
        Explanation {
            state,
            token,
            finding: Finding::Ambiguous,
            examples,
        }
    }

    /// Expands `skeleton`, whose root is a start rule, to its shortest input of tokens alone.
    /// Returns `None` if the parser does not meet the conflict in `state` on that input.
    fn sentence(&self, state: StateId, token: TokenId, skeleton: &Skeleton) -> Option<Sentence> {
        let root = skeleton.spine.last()?.rule;
        let starts = &self.grammar.starts;
        let start = starts.ids().find(|&start| starts[start].rule == root)?;
        let (before, after) = skeleton.derivation(self.grammar).leaves();
        let mut tokens = self.yields.text(self.grammar, &before)?;
        let position = tokens.len();
        tokens.extend(self.yields.text(self.grammar, &after)?);
        if tokens.get(position).copied().unwrap_or(TokenId::END) != token {
            return None;
        }
        let is_accepted = self.accepts_through(start, &tokens, position, state)?;
        Some(Sentence {
            start,
            tokens,
            position,
            is_accepted,
        })
    }

    /// Runs `search` on the budget for contexts. Such a search always ends, but in a huge grammar
    /// it could take long.
    fn with_context_steps<T>(&mut self, search: impl FnOnce(&mut Self, &mut Steps) -> T) -> T {
        let allowed = self.context_budget.full_allowance();
        let mut steps = allowed;
        let found = search(self, &mut steps);
        self.context_budget.charge(allowed, steps);
        found
    }

    /// The items of `state` that call for `choice`. There is at least one.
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
