//! Which token the scanner is inside, in each state where it has begun a match and has none yet.
//!
//! If the text then fits no pattern, a message can speak of an unfinished string, and not only of an
//! unexpected quote.

use super::{Dfa, State, StateId};
use crate::grammar::{Grammar, Matcher, PatternId, TokenId};
use crate::index::IndexVec;

/// What the matches that go through a state turn into.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Outcome {
    NotKnownYet,
    /// `None` for skipped text.
    Always(Option<TokenId>),
    /// Several things, or a literal text, which has no name beside itself.
    Nameless,
}

impl Dfa {
    /// For each such state, what an end user calls the text that it is inside, if that is certain.
    pub fn unfinished_names(&self, grammar: &Grammar) -> IndexVec<StateId, Option<String>> {
        let (outcomes, is_after_blank) = (self.outcomes(grammar), self.after_anything_but_marks());
        let is_unmatched = self.reach(self.starts.iter().copied(), |it| it.accept.is_none());
        let name = |id: StateId| match outcomes[id] {
            _ if !is_unmatched[id] || self.states[id].accept.is_some() => None,
            Outcome::Always(Some(token)) => Some(grammar.display_name(token)),
            Outcome::Always(None) if !is_after_blank[id] => Some("comment".to_owned()),
            _ => None,
        };
        self.states.ids().map(name).collect()
    }

    /// An outcome changes at most twice, and each change is passed on to the states before it.
    fn outcomes(&self, grammar: &Grammar) -> IndexVec<StateId, Outcome> {
        let of_pattern = |id: PatternId| match grammar.lexicon.as_ref().map(|it| &it.patterns[id]) {
            Some(pattern) if matches!(pattern.matcher, Matcher::Regex(_)) => {
                Outcome::Always(pattern.token)
            }
            _ => Outcome::Nameless,
        };
        let mut earlier: IndexVec<StateId, Vec<StateId>> =
            IndexVec::filled(Vec::new(), self.states.len());
        let mut pending = Vec::new();
        for (id, state) in self.states.entries() {
            successors(state).for_each(|next| earlier[next].push(id));
            let patterns = state
                .accept
                .into_iter()
                .chain(state.trailing.iter().map(|it| it.0));
            pending.extend(patterns.map(|pattern| (id, of_pattern(pattern))));
        }
        let mut outcomes = IndexVec::filled(Outcome::NotKnownYet, self.states.len());
        while let Some((id, outcome)) = pending.pop() {
            let is_new = outcomes[id] == Outcome::NotKnownYet || outcomes[id] == outcome;
            let outcome = if is_new { outcome } else { Outcome::Nameless };
            if std::mem::replace(&mut outcomes[id], outcome) != outcome {
                pending.extend(earlier[id].iter().map(|&it| (it, outcome)));
            }
        }
        outcomes
    }

    /// Skipped text is taken for a comment if it starts with a mark, such as `/` or `#`. These are
    /// the states that text can reach which starts otherwise, or with a backslash that joins lines.
    fn after_anything_but_marks(&self) -> IndexVec<StateId, bool> {
        let others = ('\0'..='\u{a0}').filter(|&c| !c.is_ascii_punctuation() || c == '\\');
        let classes = Vec::from_iter(others.map(|c| self.alphabet.class(c)));
        let firsts = self.reach(self.starts.iter().copied(), |it| it.test.is_some());
        let firsts = firsts
            .entries()
            .filter(|it| *it.1)
            .map(|(id, _)| &self.states[id]);
        self.reach(
            firsts.flat_map(|first| classes.iter().filter_map(|&it| first.next(it))),
            |_| true,
        )
    }

    /// The states that can be reached from `roots`, leaving only those that pass `goes_on`.
    fn reach(
        &self,
        roots: impl Iterator<Item = StateId>,
        goes_on: fn(&State) -> bool,
    ) -> IndexVec<StateId, bool> {
        let (mut is_reached, mut pending) = (
            IndexVec::filled(false, self.states.len()),
            Vec::from_iter(roots),
        );
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut is_reached[id], true) && goes_on(&self.states[id]) {
                pending.extend(successors(&self.states[id]));
            }
        }
        is_reached
    }
}

fn successors(state: &State) -> impl Iterator<Item = StateId> {
    let branches = state
        .test
        .into_iter()
        .flat_map(|test| [test.holds, test.fails]);
    state.transitions.iter().map(|it| it.1).chain(branches)
}
