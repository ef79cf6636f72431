//! What the direct code does in each state of the DFA.
//!
//! The direct code only speeds things up. It keeps no record of earlier matches and need not cover
//! every state: wherever it cannot decide, it gives up, and the tables scan that token again.

use lrgen_core::grammar::PatternId;
use lrgen_core::index::IndexVec;
use lrgen_core::scanner::{ClassId, Dfa, State, StateId};
use lrgen_core::sort::sort_by_key;
use rustc_hash::FxHashSet;

use super::likeness::{commonest_target, differences};

/// Beyond this many states, code costs rustc more than it saves the scanner.
const STATE_BUDGET: usize = 512;
/// In a larger DFA, code is written only for first characters that lead to at most so many states.
const SMALL_FAMILY: usize = 32;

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

/// What a character beyond ASCII does, where `Step::run` does not take it.
pub(super) enum Wide {
    /// The same as a character that nothing lists.
    Unlisted,
    /// They all lead here.
    All(StateId),
    /// It depends on the class, which is worth looking up.
    ByClass(Vec<(Vec<ClassId>, StateId)>),
    /// It depends on the class, and is left to the tables.
    GiveUp,
}

/// What happens at a character that nothing lists, and at the end of the input.
#[derive(Clone, Copy)]
pub(super) enum Otherwise {
    Accept(PatternId),
    /// The scanner would have to back up, or nothing matches.
    GiveUp,
    /// This other state does the same from here. Nothing is read on the way to it.
    Become(StateId),
}

pub(super) struct Step {
    /// The characters that keep the scanner in the state, which are passed over first.
    pub(super) run: Option<CharSet>,
    /// The ASCII characters that lead to each other state.
    pub(super) ascii: Vec<(u128, StateId)>,
    pub(super) wide: Wide,
    pub(super) otherwise: Otherwise,
}

impl Step {
    /// The target of each jump in its code.
    pub(super) fn jumps(&self) -> Vec<StateId> {
        let mut jumps: Vec<StateId> = self.ascii.iter().map(|&(_, target)| target).collect();
        match &self.wide {
            Wide::All(target) => jumps.push(*target),
            Wide::ByClass(arms) => jumps.extend(arms.iter().map(|(_, target)| target)),
            Wide::Unlisted | Wide::GiveUp => {}
        }
        if let Otherwise::Become(target) = self.otherwise {
            jumps.push(target);
        }
        jumps
    }
}

/// The step of each state that gets code.
pub(super) fn plan(dfa: &Dfa) -> IndexVec<StateId, Option<Step>> {
    let planner = Planner::new(dfa);
    let chosen = chosen_states(dfa);
    let step = |id| chosen.contains(&id).then(|| planner.step(id));
    dfa.states.ids().map(step).collect()
}

fn chosen_states(dfa: &Dfa) -> FxHashSet<StateId> {
    if dfa.states.len() <= STATE_BUDGET {
        return dfa.states.ids().collect();
    }
    let mut chosen = FxHashSet::default();
    for &start in &dfa.starts {
        for &(_, first) in &dfa.states[start].transitions {
            if chosen.len() + SMALL_FAMILY >= STATE_BUDGET {
                return chosen;
            }
            chosen.insert(start);
            if !chosen.contains(&first) {
                chosen.extend(small_family(dfa, first).unwrap_or_default());
            }
        }
    }
    chosen
}

/// `first` and the states that it leads to, if they are few.
fn small_family(dfa: &Dfa, first: StateId) -> Option<Vec<StateId>> {
    let mut family = vec![first];
    for next in 0..=SMALL_FAMILY {
        let Some(&state) = family.get(next) else {
            return Some(family);
        };
        for &(_, target) in &dfa.states[state].transitions {
            if family.len() <= SMALL_FAMILY && !family.contains(&target) {
                family.push(target);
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

    fn step(&self, id: StateId) -> Step {
        let state = &self.dfa.states[id];
        if let Some(step) = self.step_by_model(id, state) {
            return step;
        }
        let mut ascii = self.ascii_arms(state.transitions.iter().copied());
        let own = ascii.iter().position(|&(_, target)| target == id);
        let mut run = CharSet {
            ascii: own.map_or(0, |index| ascii.remove(index).0),
            wide: false,
        };
        let mut wide = self.wide(id, state);
        if matches!(wide, Wide::All(target) if target == id) {
            (run.wide, wide) = (true, Wide::Unlisted);
        }
        Step {
            run: (run != CharSet::default()).then_some(run),
            ascii,
            wide,
            otherwise: state.accept.map_or(Otherwise::GiveUp, Otherwise::Accept),
        }
    }

    /// Part of the way through a keyword, all but a letter or two act as they do inside a name.
    fn step_by_model(&self, id: StateId, state: &State) -> Option<Step> {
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
        Some(Step {
            run: None,
            ascii: self.ascii_arms(exceptions.into_iter()),
            wide: Wide::Unlisted,
            otherwise: Otherwise::Become(model_id),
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

    fn wide(&self, id: StateId, state: &State) -> Wide {
        let mut moves = state.transitions.clone();
        moves.retain(|&(class, _)| self.members[class].1);
        sort_by_key(&mut moves, |&(_, target)| target);
        let arms: Vec<(Vec<ClassId>, StateId)> = moves
            .chunk_by(|a, b| a.1 == b.1)
            .map(|group| (group.iter().map(|&(class, _)| class).collect(), group[0].1))
            .collect();
        match &arms[..] {
            [] => Wide::Unlisted,
            [(classes, target)] if classes.len() == self.wide_class_count => Wide::All(*target),
            _ if moves.len() > SMALL_FAMILY => Wide::GiveUp,
            _ if loops(id, state) || self.dfa.starts.contains(&id) => Wide::ByClass(arms),
            _ => Wide::GiveUp,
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
