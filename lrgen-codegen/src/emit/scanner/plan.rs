//! What the direct code does in each state of the DFA.
//!
//! The direct code only speeds things up. It keeps no record of earlier matches and need not cover
//! every state: wherever it cannot decide, it gives up, and the tables scan that token again.

use lrgen_core::grammar::PatternId;
use lrgen_core::index::IndexVec;
use lrgen_core::scanner::{ClassId, Condition, Dfa, State, StateId, Test};
use lrgen_core::sort::sort_by_key;
use rustc_hash::FxHashSet;

use super::similarity::{commonest_target, differences};

/// The most states that get code. More would cost much time in rustc and gain little speed.
const STATE_BUDGET: usize = 512;
/// A larger DFA gets code only for the tokens whose first character leads to at most this many
/// states. It also limits how many non-ASCII classes one state's code tells apart.
const MAX_REACH: usize = 32;

/// ASCII characters as bits, and whether all other characters belong too.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct CharSet {
    pub(super) ascii: u128,
    pub(super) wide: bool,
}

impl CharSet {
    /// The ASCII members as inclusive ranges.
    pub(super) fn ranges(self) -> Vec<(u8, u8)> {
        let mut ranges: Vec<(u8, u8)> = Vec::new();
        for byte in (0..128).filter(|byte| self.ascii >> byte & 1 == 1) {
            match ranges.last_mut() {
                Some((_, last)) if *last + 1 == byte => *last = byte,
                _ => ranges.push((byte, byte)),
            }
        }
        ranges
    }
}

/// What a character beyond ASCII does, where `StatePlan::run` does not take it.
pub(super) enum NonAscii {
    /// They are treated as [`Otherwise`] says.
    Unlisted,
    /// They all lead here.
    All(StateId),
    /// It depends on the class, which is worth looking up.
    ByClass(Vec<(Vec<ClassId>, StateId)>),
    /// It depends on the class, and is left to the tables.
    UseTables,
}

/// What happens at a character that nothing lists, and at the end of the input.
#[derive(Clone, Copy)]
pub(super) enum Otherwise {
    Accept(PatternId),
    /// The scanner would have to back up, or nothing matches.
    UseTables,
    /// Go to this other state without reading, since it does the same from here on.
    ActLike(StateId),
    /// Go to one of two states without reading, as an anchor holds or not.
    Test(Test),
}

pub(super) struct StatePlan {
    /// The characters that keep the scanner in the state, which are passed over first.
    pub(super) run: Option<CharSet>,
    /// The ASCII characters that lead to each other state.
    pub(super) ascii: Vec<(u128, StateId)>,
    pub(super) wide: NonAscii,
    pub(super) otherwise: Otherwise,
}

impl StatePlan {
    /// The target of each jump in its code.
    pub(super) fn jumps(&self) -> Vec<StateId> {
        let mut jumps: Vec<StateId> = self.ascii.iter().map(|&(_, target)| target).collect();
        match &self.wide {
            NonAscii::All(target) => jumps.push(*target),
            NonAscii::ByClass(arms) => jumps.extend(arms.iter().map(|(_, target)| target)),
            NonAscii::Unlisted | NonAscii::UseTables => {}
        }
        match self.otherwise {
            Otherwise::ActLike(target) => jumps.push(target),
            // Only one match in an input starts at its start, so that one is left to the tables.
            Otherwise::Test(test) if test.condition == Condition::TextStart => {
                jumps.push(test.fails)
            }
            Otherwise::Test(test) => jumps.extend([test.holds, test.fails]),
            Otherwise::Accept(_) | Otherwise::UseTables => {}
        }
        jumps
    }
}

/// The plan of each state that gets code.
pub(super) fn plan_states(dfa: &Dfa) -> IndexVec<StateId, Option<StatePlan>> {
    let planner = Planner::new(dfa);
    let chosen = chosen_states(dfa);
    // A lookahead is a search of its own, which needs the memo to stay linear.
    let looks_ahead = |state: &State| {
        !state.trailing.is_empty()
            || state
                .test
                .is_some_and(|it| matches!(it.condition, Condition::Ahead(_)))
    };
    let plan =
        |id| (chosen.contains(&id) && !looks_ahead(&dfa.states[id])).then(|| planner.plan(id));
    dfa.states.ids().map(plan).collect()
}

fn chosen_states(dfa: &Dfa) -> FxHashSet<StateId> {
    if dfa.states.len() <= STATE_BUDGET {
        return dfa.states.ids().collect();
    }
    let mut chosen = FxHashSet::default();
    let mut starts = Vec::from_iter(dfa.starts.iter().rev().copied());
    while let Some(start) = starts.pop() {
        if let Some(test) = dfa.states[start].test.filter(|_| chosen.insert(start)) {
            starts.extend([test.holds, test.fails]);
        }
        for &(_, first) in &dfa.states[start].transitions {
            if chosen.len() + MAX_REACH >= STATE_BUDGET {
                return chosen;
            }
            chosen.insert(start);
            if !chosen.contains(&first) {
                chosen.extend(few_reachable(dfa, first).unwrap_or_default());
            }
        }
    }
    chosen
}

/// `first` and the states that it leads to, if they are few.
fn few_reachable(dfa: &Dfa, first: StateId) -> Option<Vec<StateId>> {
    let mut reached = vec![first];
    for next in 0..=MAX_REACH {
        let Some(&state) = reached.get(next) else {
            return Some(reached);
        };
        for &(_, target) in &dfa.states[state].transitions {
            if reached.len() <= MAX_REACH && !reached.contains(&target) {
                reached.push(target);
            }
        }
    }
    None
}

struct Planner<'a> {
    dfa: &'a Dfa,
    /// The ASCII members of each class, and whether it has any other.
    members: IndexVec<ClassId, (u128, bool)>,
    wide_class_count: usize,
}

impl<'a> Planner<'a> {
    fn new(dfa: &'a Dfa) -> Self {
        let alphabet = &dfa.alphabet;
        let mut members = IndexVec::filled((0, false), alphabet.class_count());
        for byte in 0..128_u8 {
            members[alphabet.class(byte.into())].0 |= 1 << byte;
        }
        for (_, class) in wide_runs(dfa) {
            members[class].1 = true;
        }
        let wide_class_count = members.iter().filter(|(_, wide)| *wide).count();
        Self {
            dfa,
            members,
            wide_class_count,
        }
    }

    fn plan(&self, id: StateId) -> StatePlan {
        let state = &self.dfa.states[id];
        if let Some(test) = state.test {
            return StatePlan {
                run: None,
                ascii: Vec::new(),
                wide: NonAscii::Unlisted,
                otherwise: Otherwise::Test(test),
            };
        }
        if let Some(plan) = self.plan_by_model(id, state) {
            return plan;
        }
        let mut ascii = self.ascii_arms(state.transitions.iter().copied());
        let own = ascii.iter().position(|&(_, target)| target == id);
        let mut run = CharSet {
            ascii: own.map_or(0, |index| ascii.remove(index).0),
            wide: false,
        };
        let mut wide = self.wide(id, state);
        if matches!(wide, NonAscii::All(target) if target == id) {
            (run.wide, wide) = (true, NonAscii::Unlisted);
        }
        StatePlan {
            run: (run != CharSet::default()).then_some(run),
            ascii,
            wide,
            otherwise: state.accept.map_or(Otherwise::UseTables, Otherwise::Accept),
        }
    }

    /// Plans a state as a few exceptions to another, its model. After `whi`, for example, a scanner
    /// for C does what it does inside any identifier, except on `l`. `None` if there is no such
    /// model.
    fn plan_by_model(&self, id: StateId, state: &State) -> Option<StatePlan> {
        let model_id = commonest_target(state)?;
        let model = &self.dfa.states[model_id];
        if model.accept != state.accept || loops(id, state) || !loops(model_id, model) {
            return None;
        }
        let exceptions = differences(state, model).into_iter().map(|class| {
            let target = state.next(class).filter(|_| !self.members[class].1)?;
            Some((class, target))
        });
        let exceptions: Vec<_> = exceptions.collect::<Option<_>>()?;
        Some(StatePlan {
            run: None,
            ascii: self.ascii_arms(exceptions.into_iter()),
            wide: NonAscii::Unlisted,
            otherwise: Otherwise::ActLike(model_id),
        })
    }

    fn ascii_arms(&self, moves: impl Iterator<Item = (ClassId, StateId)>) -> Vec<(u128, StateId)> {
        let mut arms: Vec<(u128, StateId)> = Vec::new();
        for (class, target) in moves {
            let bits = self.members[class].0;
            match arms.iter_mut().find(|arm| arm.1 == target) {
                Some(arm) => arm.0 |= bits,
                None if bits != 0 => arms.push((bits, target)),
                None => {}
            }
        }
        arms
    }

    fn wide(&self, id: StateId, state: &State) -> NonAscii {
        let mut moves = state.transitions.clone();
        moves.retain(|&(class, _)| self.members[class].1);
        sort_by_key(&mut moves, |&(_, target)| target);
        let arms: Vec<(Vec<ClassId>, StateId)> = moves
            .chunk_by(|a, b| a.1 == b.1)
            .map(|group| (group.iter().map(|&(class, _)| class).collect(), group[0].1))
            .collect();
        match &arms[..] {
            [] => NonAscii::Unlisted,
            [(classes, target)] if classes.len() == self.wide_class_count => NonAscii::All(*target),
            _ if moves.len() > MAX_REACH => NonAscii::UseTables,
            _ if loops(id, state) || self.dfa.starts.contains(&id) => NonAscii::ByClass(arms),
            _ => NonAscii::UseTables,
        }
    }
}

fn loops(id: StateId, state: &State) -> bool {
    state.transitions.iter().any(|&(_, target)| target == id)
}

/// The first character and the class of each run of characters beyond ASCII.
pub(super) fn wide_runs(dfa: &Dfa) -> impl Iterator<Item = (char, ClassId)> {
    let first = '\u{80}';
    let later = dfa.alphabet.runs().iter().filter(move |run| run.0 > first);
    std::iter::once((first, dfa.alphabet.class(first))).chain(later.copied())
}
