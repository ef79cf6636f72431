//! Finds the states that can make the longest match take quadratic time.
//!
//! With the patterns `a` and `a*b`, each token of `aaaa…` reads to the end of the input and backs
//! up. That takes a cycle of states that do not accept. Only states that lead into such a cycle
//! need the memo of Reps, "Maximal-munch tokenization in linear time" (1998).

use super::{State, StateId};
use crate::index::IndexVec;

/// Sets [`State::overruns`]. Among the states that do not accept, it repeatedly removes those with
/// no transition to another that is left. The states that remain can reach a cycle.
pub(super) fn mark(states: &mut IndexVec<StateId, State>) {
    let mut sources = IndexVec::filled(Vec::new(), states.len());
    let mut open_transitions = IndexVec::filled(0_usize, states.len());
    for (id, state) in states.entries().filter(|(_, state)| state.accept.is_none()) {
        for &(_, target) in &state.transitions {
            if states[target].accept.is_none() {
                sources[target].push(id);
                open_transitions[id] += 1;
            }
        }
    }
    let mut bounded: Vec<StateId> = states
        .ids()
        .filter(|&id| open_transitions[id] == 0)
        .collect();
    while let Some(state) = bounded.pop() {
        for &source in &sources[state] {
            open_transitions[source] -= 1;
            if open_transitions[source] == 0 {
                bounded.push(source);
            }
        }
    }
    for id in states.ids() {
        states[id].overruns = open_transitions[id] > 0;
    }
}
