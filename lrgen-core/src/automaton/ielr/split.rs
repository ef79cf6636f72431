//! Splits each core into *isocores* that agree on the winner of every annotation.
//!
//! An isocore with no winner for an annotation merges with one that has any. It then has news for
//! its successors, and is visited again. Invariant: a winner, once set, never changes.

use std::collections::VecDeque;

use super::annotate::{AnnotationId, Annotations, Input, Winner};
use crate::automaton::limit::{Budget, TooManyStates};
use crate::automaton::lr0::{CoreId, Cores};
use crate::define_id;
use crate::grammar::Grammar;
use crate::index::IndexVec;

define_id! {
    /// An item set in the making. The first are the initial ones.
    pub(super) IsocoreId
}

pub(super) struct Isocore {
    pub(super) core: CoreId,
    /// By slot. Empty until the first visit.
    pub(super) targets: Vec<IsocoreId>,
    winners: IndexVec<AnnotationId, Winner>,
    is_queued: bool,
}

/// Every isocore that was made. A change of target can leave some unreachable.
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
    /// The isocores looked at since the budget was last paid.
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
                    winners.extend(lane.inputs.iter().map(|input| match *input {
                        Input::Fixed(winner) => winner,
                        Input::Same(annotation) => self.isocores[id].winners[annotation],
                    }));
                    self.merge_or_add(target, &winners, before.get(slot).copied())
                }
                (_, [only, ..]) => *only,
                (_, []) => self.add(target, &[]),
            });
        }
        self.isocores[id].targets = targets;
    }

    /// An isocore of `core` that has `winners`: the `current` target if it can be.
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
