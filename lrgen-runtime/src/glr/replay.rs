//! Turns the chosen derivations into the moves of an LR parser, so that a split's actions run on the
//! ordinary stacks of values, from left to right and from the bottom up.
//!
//! `%merge` needs two things more. Each reading of a merged edge is replayed on the same stack, so the
//! value of the readings so far is *set aside* meanwhile. And an edge that several readings share is
//! replayed once: its value is *kept* in a slot, and *recalled* for the others. An edge that covers no
//! token is replayed each time instead, because it may be a mid-rule action that changes the values
//! before it.
//!
//! Invariant: the last recall of a slot moves its value, so a value that is used `n` times is cloned
//! `n - 1` times, and one that is used once is never cloned.

use core::ops::Range;

use super::super::heap::Vec;
use super::choice::best_ways;
use super::graph::{Content, Ends, Graph, PartId, WayId};
use super::{Automaton, Readings, TooLarge};

/// One move of a replay. `state` is the state that it leaves on top of the stack.
#[derive(Clone, Copy)]
#[allow(missing_docs)]
pub enum Move {
    /// Shifts the token at this index among those read since the split.
    Shift { token: u32, state: u32 },
    /// Reduces by a step.
    Reduce { step: u32, state: u32 },
    /// Copies the top symbol into a slot.
    Keep { slot: u32 },
    /// Pushes the symbol in a slot, which is not needed again if `is_last`.
    Recall {
        slot: u32,
        state: u32,
        is_last: bool,
    },
    /// Pops the top symbol onto a stack of its own.
    SetAside,
    /// Merges the symbol that was set aside last with the top one, by the function of a step.
    Merge { step: u32 },
}

#[derive(Clone, Copy)]
enum Task {
    Visit(PartId),
    Make(Move),
}

#[derive(Clone, Copy, Default)]
struct Slot {
    /// How many more times it will be visited.
    uses: u32,
    is_filled: bool,
}

/// The moves that build one stack.
#[derive(Default)]
pub struct Replay {
    /// The next is last.
    tasks: Vec<Task>,
    readings: Readings,
    /// One for each position from `floor` on, and then one for each part. It is empty unless values
    /// are merged.
    slots: Vec<Slot>,
    /// The depth of the lowest stacked symbol that the replay pops.
    floor: usize,
    /// How many slots are for positions.
    positions: usize,
    ends: Ends,
}

impl Replay {
    /// Starts to replay `roots`, which are a stack's edges from the top down, and have no ambiguity.
    /// Where readings are to be merged, it takes only the first.
    #[inline]
    pub fn start(&mut self, roots: &[PartId]) {
        self.slots.clear();
        self.tasks.clear();
        self.tasks.extend(roots.iter().map(|&it| Task::Visit(it)));
    }

    /// Makes the replay that has just started merge readings. The caller must then move the stacked
    /// symbols in the range that it returns into slots 0, 1 and so on.
    ///
    /// # Errors
    /// If the graph and the symbols of all readings together are more than `limit`.
    pub fn merge<A: Automaton>(
        &mut self,
        graph: &Graph,
        automaton: &A,
        limit: usize,
    ) -> Result<Range<usize>, TooLarge> {
        let (true, [Task::Visit(top), ..], [.., Task::Visit(bottom)]) =
            (graph.has_choices, &self.tasks[..], &self.tasks[..])
        else {
            return Ok(0..0);
        };
        self.ends = graph.ends();
        self.floor = graph.extent(*bottom, &self.ends).start;
        self.positions = graph.extent(*top, &self.ends).end - self.floor;
        (self.slots).resize(self.positions + graph.part_count(), Slot::default());
        for slot in &mut self.slots[..graph.base - self.floor] {
            slot.is_filled = true;
        }
        self.count_uses(graph, automaton, limit)?;
        Ok(self.floor..graph.base)
    }

    fn count_uses<A: Automaton>(
        &mut self,
        graph: &Graph,
        automaton: &A,
        limit: usize,
    ) -> Result<(), TooLarge> {
        let (mut pending, mut size) = (self.tasks.clone(), graph.size);
        while let Some(Task::Visit(edge)) = pending.pop() {
            if let Some(slot) = self.slot(graph, edge) {
                self.slots[slot].uses += 1;
                if self.slots[slot].uses > 1 {
                    continue;
                }
            }
            for way in best_ways(graph, automaton, edge) {
                self.readings.start(graph, edge, way);
                loop {
                    size += automaton.length(graph.step(way)).max(1);
                    if size > limit {
                        return Err(TooLarge);
                    }
                    pending.extend(self.readings.edges(graph).map(Task::Visit));
                    if !self.readings.advance(graph) {
                        break;
                    }
                }
            }
        }
        Ok(())
    }

    /// The slot for the value of `edge`, unless it is replayed each time.
    #[inline]
    fn slot(&self, graph: &Graph, edge: PartId) -> Option<usize> {
        match graph.content(edge) {
            Content::Stacked(index) => Some(index - self.floor),
            Content::Token(token) => Some(graph.base + token - self.floor),
            Content::Derived(_) if graph.extent(edge, &self.ends).is_empty() => None,
            Content::Derived(_) => Some(self.positions + edge.index()),
        }
    }

    /// The next move, or `None` when the stack is built.
    #[inline(always)]
    pub fn next<A: Automaton>(&mut self, graph: &Graph, automaton: &A) -> Option<Move> {
        loop {
            let edge = match self.tasks.pop()? {
                Task::Make(next) => return Some(next),
                Task::Visit(edge) => edge,
            };
            if !self.slots.is_empty() {
                if let Some(recall) = self.share(graph, automaton, edge) {
                    return Some(recall);
                }
            }
            match graph.content(edge) {
                Content::Stacked(_) => {}
                Content::Token(token) => {
                    let (token, state) = (token as u32, graph.parts[edge.index()].state);
                    return Some(Move::Shift { token, state });
                }
                Content::Derived(way)
                    if graph.older_way(way).is_none() && graph.rest(way).is_none() =>
                {
                    self.tasks.push(Task::Make(reduction(graph, edge, way)));
                    for symbol in graph.run(edge, way) {
                        self.tasks.push(Task::Visit(symbol));
                    }
                }
                Content::Derived(_) => self.schedule_readings(graph, automaton, edge),
            }
        }
    }

    /// Returns the move that recalls `edge`, if its value is in a slot. Otherwise it sees to it that
    /// the value is kept, if it is needed again.
    fn share<A: Automaton>(&mut self, graph: &Graph, automaton: &A, edge: PartId) -> Option<Move> {
        let index = self.slot(graph, edge)?;
        let slot = &mut self.slots[index];
        slot.uses -= 1;
        let (index, is_last) = (index as u32, slot.uses == 0);
        if !core::mem::replace(&mut slot.is_filled, true) {
            (self.tasks).extend((!is_last).then_some(Task::Make(Move::Keep { slot: index })));
            return None;
        }
        let state = match graph.content(edge) {
            Content::Stacked(index) => automaton.stacked(index + 1) as u32,
            Content::Token(_) | Content::Derived(_) => graph.parts[edge.index()].state,
        };
        Some(Move::Recall {
            slot: index,
            state,
            is_last,
        })
    }

    /// Schedules the first reading of `edge`, and if values are merged the others after it.
    fn schedule_readings<A: Automaton>(&mut self, graph: &Graph, automaton: &A, edge: PartId) {
        // The tasks are made in the order in which they run, and reversed in the end.
        let start = self.tasks.len();
        'readings: for way in best_ways(graph, automaton, edge) {
            self.readings.start(graph, edge, way);
            loop {
                let is_further = self.tasks.len() > start;
                (self.tasks).extend(is_further.then_some(Task::Make(Move::SetAside)));
                let symbols = self.tasks.len();
                (self.tasks).extend(self.readings.edges(graph).map(Task::Visit));
                self.tasks[symbols..].reverse();
                self.tasks.push(Task::Make(reduction(graph, edge, way)));
                let step = graph.step(way) as u32;
                (self.tasks).extend(is_further.then_some(Task::Make(Move::Merge { step })));
                if self.slots.is_empty() {
                    break 'readings;
                }
                if !self.readings.advance(graph) {
                    break;
                }
            }
        }
        self.tasks[start..].reverse();
    }
}

#[inline]
fn reduction(graph: &Graph, edge: PartId, way: WayId) -> Move {
    Move::Reduce {
        step: graph.step(way) as u32,
        state: graph.parts[edge.index()].state,
    }
}
