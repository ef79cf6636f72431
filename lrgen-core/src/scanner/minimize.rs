//! Hopcroft's minimisation, on an automaton with missing transitions (Valmari and Lehtinen, 2008).
//!
//! The states are divided into blocks, and each block in turn is the *splitter*: it divides any
//! block of which only some states lead into it on a class. Hopcroft can skip one of the initial
//! blocks, but here missing transitions lead into no block, so every one has a turn. Of the two
//! halves of a later split, only the smaller needs one.

use std::ops::Range;

use super::alphabet::{ClassId, Refinement};
use super::{Dfa, State, StateId};
use crate::define_id;
use crate::index::{Id, IndexVec};
use crate::sort::sort_by_key;

define_id! {
    /// States that nothing has told apart yet.
    BlockId
}

struct Block {
    /// Its place in `Partition::order`.
    places: Range<usize>,
    /// How many of its states, at the front, are marked.
    marked: usize,
}

struct Partition {
    /// Every state, those of a block side by side.
    order: Vec<StateId>,
    place: IndexVec<StateId, usize>,
    block: IndexVec<StateId, BlockId>,
    blocks: IndexVec<BlockId, Block>,
    /// The blocks that have marked states.
    touched: Vec<BlockId>,
}

impl Partition {
    /// States start in one block if they accept the same patterns and test the same condition.
    fn by_pattern(states: &IndexVec<StateId, State>) -> Self {
        let mut order: Vec<StateId> = states.ids().collect();
        let key = |id: StateId| {
            let state = &states[id];
            (
                state.accept,
                state.test.map(|it| it.condition),
                &state.trailing,
            )
        };
        sort_by_key(&mut order, |&state| key(state));
        let mut place = IndexVec::filled(0, order.len());
        let mut block = IndexVec::filled(BlockId::new(0), order.len());
        let (mut blocks, mut start) = (IndexVec::new(), 0);
        for members in order.chunk_by(|&a, &b| key(a) == key(b)) {
            let places = start..start + members.len();
            for (&state, at) in members.iter().zip(places.clone()) {
                (place[state], block[state]) = (at, blocks.next_id());
            }
            start = places.end;
            blocks.push(Block { places, marked: 0 });
        }
        Self {
            order,
            place,
            block,
            blocks,
            touched: Vec::new(),
        }
    }

    fn mark(&mut self, state: StateId) {
        let block = &mut self.blocks[self.block[state]];
        if block.places.end - block.places.start == 1 {
            return;
        }
        if block.marked == 0 {
            self.touched.push(self.block[state]);
        }
        let (from, to) = (self.place[state], block.places.start + block.marked);
        block.marked += 1;
        let displaced = self.order[to];
        (self.order[from], self.order[to]) = (displaced, state);
        (self.place[displaced], self.place[state]) = (from, to);
    }

    /// Separates the marked states of each block from the others. The smaller half becomes a new
    /// block.
    fn split(&mut self) {
        while let Some(id) = self.touched.pop() {
            let block = &mut self.blocks[id];
            let middle = block.places.start + std::mem::take(&mut block.marked);
            let (mut small, mut large) = (block.places.start..middle, middle..block.places.end);
            if large.is_empty() {
                continue;
            }
            if small.len() > large.len() {
                (small, large) = (large, small);
            }
            block.places = large;
            for &state in &self.order[small.clone()] {
                self.block[state] = self.blocks.next_id();
            }
            self.blocks.push(Block {
                places: small,
                marked: 0,
            });
        }
    }
}

/// The smallest automaton, over the smallest alphabet, that acts as `dfa` does.
pub(super) fn minimize(dfa: &Dfa) -> Dfa {
    merge_classes(quotient(dfa, &equivalent_states(dfa)))
}

fn equivalent_states(dfa: &Dfa) -> Partition {
    // The two answers of a test count as two more classes.
    let class_count = dfa.alphabet.class_count();
    let mut incoming = IndexVec::filled(Vec::new(), dfa.states.len());
    for (source, state) in dfa.states.entries() {
        for &(class, target) in &state.transitions {
            incoming[target].push((class, source));
        }
        if let Some(test) = state.test {
            incoming[test.holds].push((ClassId::new(class_count), source));
            incoming[test.fails].push((ClassId::new(class_count + 1), source));
        }
    }
    let mut partition = Partition::by_pattern(&dfa.states);
    let mut sources = vec![Vec::new(); class_count + 2];
    let mut classes: Vec<ClassId> = Vec::new();
    let mut splitter = 0;
    while let Some(block) = partition.blocks.get(splitter) {
        for &target in &partition.order[block.places.clone()] {
            for &(class, source) in &incoming[target] {
                let sources = &mut sources[class.index()];
                if sources.is_empty() {
                    classes.push(class);
                }
                sources.push(source);
            }
        }
        while let Some(class) = classes.pop() {
            while let Some(source) = sources[class.index()].pop() {
                partition.mark(source);
            }
            partition.split();
        }
        splitter += 1;
    }
    partition
}

/// One state for each block, in the order of the blocks' first states.
fn quotient(dfa: &Dfa, partition: &Partition) -> Dfa {
    let mut numbers = IndexVec::filled(None, partition.blocks.len());
    let mut states = IndexVec::new();
    let renamed: IndexVec<StateId, StateId> = (dfa.states.entries())
        .map(|(id, state)| {
            *numbers[partition.block[id]].get_or_insert_with(|| states.push(state.clone()))
        })
        .collect();
    for state in states.iter_mut() {
        for (_, target) in &mut state.transitions {
            *target = renamed[*target];
        }
        if let Some(test) = &mut state.test {
            (test.holds, test.fails) = (renamed[test.holds], renamed[test.fails]);
        }
    }
    Dfa {
        alphabet: dfa.alphabet.clone(),
        states,
        starts: dfa.starts.iter().map(|&start| renamed[start]).collect(),
        lookaheads: dfa.lookaheads.iter().map(|&start| renamed[start]).collect(),
        at_end: dfa.at_end.clone(),
        ranks: dfa.ranks.clone(),
    }
}

fn merge_classes(mut dfa: Dfa) -> Dfa {
    let mut groups = Refinement::new(dfa.alphabet.class_count());
    let mut moves = Vec::new();
    for state in &dfa.states {
        moves.clear();
        for &(class, target) in &state.transitions {
            moves.push((class.index(), target.index()));
        }
        sort_by_key(&mut moves, |&(_, target)| target);
        groups.split(moves.iter().copied());
    }
    let (classes, class_count) = groups.into_classes();
    if class_count == classes.len() {
        return dfa;
    }
    for state in dfa.states.iter_mut() {
        // Keep one transition for each merged class. Merged classes are numbered in the order of
        // their first members, so a first member is one whose new number is the highest so far.
        let mut last = None;
        state.transitions.retain_mut(|(class, _)| {
            *class = classes[class.index()];
            let is_first_member = Some(*class) > last;
            last = last.max(Some(*class));
            is_first_member
        });
    }
    dfa.alphabet = dfa.alphabet.merged(&classes, class_count);
    dfa
}
