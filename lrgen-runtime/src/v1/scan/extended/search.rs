//! The longest match by the tables, where patterns may have context and the text may be unfinished.
//!
//! Reps's memo, which `scan::dfa` uses, records only that a search failed. That is not enough here.
//! With the pattern `a(?=a*b)`, every search in `aaaa…b` succeeds, and each reads to the `b`. So this
//! memo records the best match that each search went on to find. It depends on nothing but the state
//! and the position, so it also stays true when an action moves the scanner back.
//!
//! Invariant: a search reads at most two blocks of text in states that an earlier search has been in
//! at the same positions. A lookahead is a search of its own, and shares the memo.

use core::cmp::Reverse;

use super::super::super::super::heap::{BTreeMap, Vec};
use super::super::dfa::{BLOCK, index};
use super::Automaton;

/// What the tables cannot say of a DFA with context. The last field of each of its states in
/// `Tables::states` is an index into `checks`.
pub struct Context {
    /// What a state does before it reads.
    pub checks: &'static [Check],
    /// For each pattern, its rank. The lower wins between matches that count as equally long.
    pub ranks: &'static [usize],
}

/// What a state does before it reads.
pub enum Check {
    /// Nothing.
    None,
    /// Goes to the first state if the condition holds, and else to the second.
    Test(Condition, usize, usize),
    /// Accepts these patterns, each with the first state of the `(?=…)` that adds to its length.
    Trailing(&'static [(usize, usize)]),
}

/// A question about a place in the text.
#[derive(Clone, Copy)]
pub enum Condition {
    /// `\A`.
    TextStart,
    /// `(?m:^)`.
    LineStart,
    /// `\z`.
    TextEnd,
    /// `(?m:$)`.
    LineEnd,
    /// A search from this state finds a match.
    Ahead(usize),
}

/// A match. The fields are in the order in which they decide which of two is better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Found {
    /// Where it ends together with what its `(?=…)` matches.
    reach: usize,
    rank: Reverse<usize>,
    pub(super) end: usize,
    pub(super) pattern: usize,
}

/// A position and a state.
type Place = (usize, usize);

/// What searches remember from one to the next.
#[derive(Default)]
pub(super) struct Searcher {
    /// The best match from each place at which a search entered a block.
    memo: BTreeMap<Place, Option<Found>>,
    /// The last position in `memo`. A match that starts before it must use the tables, because the
    /// direct code knows nothing of the memo.
    pub(super) frontier: usize,
    /// Whether more text could have changed the result of a search. The memo is then good only for as
    /// long as the text does not grow.
    pub(super) wants_more: bool,
}

impl Searcher {
    /// The longest match from `start` in `mode`.
    #[inline(always)]
    pub(super) fn longest<A: Automaton>(
        &mut self,
        text: &A::Text,
        start: usize,
        mode: usize,
    ) -> Option<Found> {
        while let Some(passed) = self.memo.first_entry().filter(|it| it.key().0 <= start) {
            passed.remove();
        }
        self.search::<A>(text, start, index(A::TABLES.starts[mode]))
    }

    fn search<A: Automaton>(
        &mut self,
        text: &A::Text,
        start: usize,
        mut state: usize,
    ) -> Option<Found> {
        let (tables, bytes) = (A::TABLES, text.as_ref());
        // The places to remember, each with the best match between the place before it and itself.
        let mut trail: Vec<(Place, Option<Found>)> = Vec::new();
        let (mut at, mut best) = (start, None);
        loop {
            if let Some(context) = A::CONTEXT {
                state = self.check::<A>(context, text, (at, state), &mut best);
            }
            let pattern = index(tables.states[state][3]);
            if pattern != 0 {
                let found = Some(found::<A>(pattern, at, at));
                best = if A::CONTEXT.is_some() {
                    best.max(found)
                } else {
                    found
                };
            }
            if at == bytes.len() {
                let leads_on = |class| tables.next(&tables.states[state], class) != 0;
                self.wants_more |= A::TOKEN_LIMIT.is_some() && (0..tables.classes).any(leads_on);
                break;
            }
            let (class, end) = tables.class(text, at);
            state = tables.next(&tables.states[state], class);
            if state == 0 {
                break;
            }
            // Most tokens are short, so the first block is not worth a look in the memo.
            let enters_block = at / BLOCK != end / BLOCK && end - start > BLOCK;
            at = end;
            if enters_block && (A::CONTEXT.is_some() || index(tables.states[state][4]) != 0) {
                if let Some(&known) = self.memo.get(&(at, state)) {
                    best = best.max(known);
                    break;
                }
                trail.push(((at, state), best.take()));
            }
        }
        for (place, earlier) in trail.into_iter().rev() {
            self.frontier = self.frontier.max(place.0);
            self.memo.insert(place, best);
            best = best.max(earlier);
        }
        best
    }

    /// The state that reads on from `at`, when `state` has made its tests there.
    pub(super) fn after_tests<A: Automaton>(
        &mut self,
        text: &A::Text,
        state: usize,
        at: usize,
    ) -> usize {
        A::CONTEXT.map_or(state, |context| {
            self.check::<A>(context, text, (at, state), &mut None)
        })
    }

    /// Follows the tests from a place, adds the matches that end there in a `(?=…)` to `best`, and
    /// returns the state that reads on.
    #[inline(always)]
    fn check<A: Automaton>(
        &mut self,
        context: &Context,
        text: &A::Text,
        (at, mut state): Place,
        best: &mut Option<Found>,
    ) -> usize {
        loop {
            match context.checks[index(A::TABLES.states[state][4])] {
                Check::None => return state,
                Check::Test(condition, yes, no) => {
                    state = if self.holds::<A>(condition, text, at) {
                        yes
                    } else {
                        no
                    };
                }
                Check::Trailing(patterns) => {
                    for &(pattern, lookahead) in patterns {
                        let ahead = self.search::<A>(text, at, lookahead);
                        *best = (*best).max(ahead.map(|ahead| found::<A>(pattern, at, ahead.end)));
                    }
                    return state;
                }
            }
        }
    }

    fn holds<A: Automaton>(&mut self, condition: Condition, text: &A::Text, at: usize) -> bool {
        let (before, after) = text.as_ref().split_at(at);
        self.wants_more |=
            after.is_empty() && matches!(condition, Condition::TextEnd | Condition::LineEnd);
        match condition {
            Condition::TextStart => before.is_empty(),
            Condition::LineStart => matches!(before, [] | [.., b'\n']),
            Condition::TextEnd => after.is_empty(),
            Condition::LineEnd => matches!(after, [] | [b'\n', ..]),
            Condition::Ahead(state) => self.search::<A>(text, at, state).is_some(),
        }
    }
}

#[inline(always)]
fn found<A: Automaton>(pattern: usize, end: usize, reach: usize) -> Found {
    Found {
        reach,
        rank: Reverse(A::CONTEXT.map_or(0, |context| context.ranks[pattern])),
        end,
        pattern,
    }
}
