//! Splits each core into *isocores*: item sets with that core, which differ in the winner of some
//! annotation.
//!
//! An annotation has no winner where none of its actions applies. That is compatible with any winner,
//! so a merge may fill it in. The isocore is then visited again, to pass the new winner on to its
//! successors. Invariant: a winner, once set, never changes.

use std::collections::VecDeque;

use super::annotate::{AnnotationId, Annotations, Winner, WinnerSource};
use crate::automaton::limit::{Budget, TooManyStates};
use crate::automaton::lr0::{CoreId, Cores};
use crate::define_id;
use crate::grammar::Grammar;
use crate::index::IndexVec;

define_id! {
    /// An item set under construction. The initial ones are numbered first.
    pub(super) IsocoreId
}

pub(super) struct Isocore {
    pub(super) core: CoreId,
    /// By slot. Empty until the first visit.
    pub(super) targets: Vec<IsocoreId>,
    winners: IndexVec<AnnotationId, Winner>,
    is_queued: bool,
}

/// Returns every isocore that was made. A second visit may redirect a transition, so some of them
/// may be unreachable.
pub(super) fn split(
    grammar: &Grammar,
    cores: &Cores,
    annotations: &Annotations,
    budget: &mut Budget,
) -> Result<IndexVec<IsocoreId, Isocore>, TooManyStates> {
    let mut splitter = Splitter {
        isocores: IndexVec::new(),
        by_core: IndexVec::filled(Vec::new(), cores.len()),
        queue: VecDeque::new(),
        comparisons: 0,
    };
    let starts = cores.ids().take(grammar.starts.len());
    for (core, winners) in starts.zip(&annotations.initial) {
        splitter.add(core, winners);
    }
    while let Some(id) = splitter.queue.pop_front() {
        let known = splitter.isocores.len();
        splitter.visit(id, cores, annotations);
        let work = splitter.isocores[id].targets.len() + std::mem::take(&mut splitter.comparisons);
        budget.spend(splitter.isocores.len() - known, work)?;
    }
    Ok(splitter.isocores)
}

struct Splitter {
    isocores: IndexVec<IsocoreId, Isocore>,
    by_core: IndexVec<CoreId, Vec<IsocoreId>>,
    queue: VecDeque<IsocoreId>,
    /// How many isocores were compared since the budget was last charged.
    comparisons: usize,
}

impl Splitter {
    fn visit(&mut self, id: IsocoreId, cores: &Cores, annotations: &Annotations) {
        let core = self.isocores[id].core;
        self.isocores[id].is_queued = false;
        let before = std::mem::take(&mut self.isocores[id].targets);
        let mut targets = Vec::with_capacity(cores[core].targets.len());
        let mut lanes = annotations.lanes[core].as_slice();
        let mut winners = Vec::new();
        for (slot, &target) in cores[core].targets.iter().enumerate() {
            targets.push(match (lanes, self.by_core[target].as_slice()) {
                ([lane, rest @ ..], _) if lane.slot == slot => {
                    lanes = rest;
                    winners.clear();
                    winners.extend(lane.sources.iter().map(|source| match *source {
                        WinnerSource::Fixed(winner) => winner,
                        WinnerSource::Same(annotation) => self.isocores[id].winners[annotation],
                    }));
                    self.merge_or_add(target, &winners, before.get(slot).copied())
                }
                (_, [only, ..]) => *only,
                (_, []) => self.add(target, &[]),
            });
        }
        self.isocores[id].targets = targets;
    }

    /// Finds an isocore of `core` that is compatible with `winners` and merges them into it, or
    /// else makes a new one. The transition's `current` target is tried first.
    fn merge_or_add(
        &mut self,
        core: CoreId,
        winners: &[Winner],
        current: Option<IsocoreId>,
    ) -> IsocoreId {
        let agree = |(old, new): (&Winner, &Winner)| old == new || old.is_none() || new.is_none();
        let mut candidates = current.iter().chain(&self.by_core[core]).copied();
        let compatible = candidates.find(|&id| {
            self.comparisons += 1;
            self.isocores[id].winners.iter().zip(winners).all(agree)
        });
        let Some(id) = compatible else {
            return self.add(core, winners);
        };
        let isocore = &mut self.isocores[id];
        for (old, &new) in isocore.winners.iter_mut().zip(winners) {
            if old.is_none() && new.is_some() {
                *old = new;
                if !std::mem::replace(&mut isocore.is_queued, true) {
                    self.queue.push_back(id);
                }
            }
        }
        id
    }

    fn add(&mut self, core: CoreId, winners: &[Winner]) -> IsocoreId {
        let id = self.isocores.push(Isocore {
            core,
            targets: Vec::new(),
            winners: winners.to_vec().into(),
            is_queued: true,
        });
        self.by_core[core].push(id);
        self.queue.push_back(id);
        id
    }
}
