//! Questions that the views of a table ask about its states.

use crate::automaton::{Automaton, StateLimit};
use crate::check::Analysis;
use crate::grammar::{Grammar, Method};
use crate::index::{IdSet, IndexVec};
use crate::table::{Row, StateId, Table};

/// Where the gotos of a state lead, and then its shifts.
pub fn targets(row: &Row) -> impl Iterator<Item = StateId> {
    let gotos = row.gotos.iter().map(|&(_, target)| target);
    gotos.chain(row.shifts.iter().map(|&(_, target)| target))
}

/// The states within `radius` transitions of `centre`, in either direction.
#[derive(Clone, Copy, Debug)]
pub struct Neighbourhood {
    /// The state that was asked for.
    pub centre: StateId,
    /// How many transitions away a state may be.
    pub radius: usize,
}

impl Neighbourhood {
    /// Its states in `table`.
    pub fn states(self, table: &Table) -> IdSet<StateId> {
        let mut near = IdSet::of(table.rows.len(), [self.centre]);
        for _ in 0..self.radius {
            let mut wider = near.clone();
            for (state, row) in table.rows.entries() {
                for target in targets(row).filter(|&it| near.contains(it) || near.contains(state)) {
                    wider.insert(state);
                    wider.insert(target);
                }
            }
            if !near.union_with(&wider) {
                break;
            }
        }
        near
    }
}

/// Which states of the canonical LR(1) table each state of an LALR table stands for.
#[derive(Debug)]
pub struct MergedStates {
    /// How many states the canonical table has.
    pub canonical_states: usize,
    /// For each LALR state, its states in the canonical table.
    pub members: IndexVec<StateId, Vec<StateId>>,
}

impl MergedStates {
    /// Builds the canonical table and merges it. `None` if that passes `limit`.
    pub fn new(grammar: &Grammar, lalr: &Analysis, limit: StateLimit) -> Option<Self> {
        let canonical = Automaton::build(grammar, &lalr.sets, Method::Canonical, limit).ok()?;
        let (table, merge) = (Table::new(grammar, &canonical), canonical.merge());
        let members = lalr.table.rows.iter().map(|row| {
            let item_sets = merge.members(row.item_set).iter();
            item_sets.filter_map(|&it| table.state_of(it)).collect()
        });
        Some(Self {
            canonical_states: table.rows.len(),
            members: members.collect(),
        })
    }
}
