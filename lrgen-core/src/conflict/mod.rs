//! Explains a conflict by example.
//!
//! An ambiguity gets one input with two derivations. Any other conflict gets two inputs, which are
//! the same up to the conflict's token where they can be. Every search is bounded by steps, so the
//! same grammar gets the same explanation anywhere.

mod bracket;
mod context;
mod derivation;
mod draw;
mod explanation;
mod frontier;
mod group;
mod limit;
mod pending;
mod replay;
mod shortest;
mod stacks;
mod unify;

pub use derivation::{Derivation, Node, NodeKind};
pub use explanation::{Choice, Example, Explanation, Finding, Sentence};
pub(crate) use group::kinds_of;
pub use group::{Group, groups};
pub use limit::SearchLimit;
pub(crate) use replay::feed;

use crate::analysis::Analysis;
use crate::automaton::{Automaton, Item, ItemSetId};
use crate::grammar::{Grammar, NonterminalId, Symbol, TokenId};
use crate::sets::Sets;
use crate::table::{Conflict, StateId, Table};

use derivation::{Outline, rest};
use frontier::Failure;
use limit::{Fund, Steps};
use pending::Corners;
use shortest::Yields;
use stacks::Stacks;
use unify::Ambiguity;

/// Explains the conflicts of one table. They share its limit, and what it has learnt of the table.
pub struct Explainer<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    automaton: &'a Automaton,
    table: &'a Table,
    yields: Yields,
    stacks: Stacks<'a>,
    corners: Corners,
    for_ambiguities: Fund,
    /// For the examples that stand in for ambiguities. A low limit does not cut these short.
    for_contexts: Fund,
}

impl<'a> Explainer<'a> {
    /// How many states of a set weigh as much as one step.
    const STATES_PER_STEP: usize = 4;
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
        Self {
            grammar,
            sets,
            automaton,
            table,
            stacks: Stacks::new(grammar, automaton, table, &yields),
            yields,
            corners: Corners::new(grammar, sets),
            for_ambiguities: Fund::new(limit.0),
            for_contexts: Fund::new(limit.0.max(SearchLimit::default().0)),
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
            let glance = self.explain_within(conflict, choices, self.for_ambiguities.glance());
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
        self.explain_within(conflict, choices, self.for_ambiguities.allowance())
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
            Err(Failure::Impossible) => Finding::SeparateContexts,
            Err(Failure::OutOfSteps) => Finding::Unknown,
            Ok(_) => {
                let mut steps = allowed;
                let found = self.unify(state, token, (&items[0], items[1][0]), &mut steps);
                self.for_ambiguities.pay(allowed, steps);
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
        let allowed = self.for_contexts.allowance();
        let mut steps = allowed;
        let found = search(self, &mut steps);
        self.for_contexts.pay(allowed, steps);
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
fn shifting_items(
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
