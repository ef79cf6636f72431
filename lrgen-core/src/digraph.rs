//! Closes sets over a relation: the *digraph* algorithm of DeRemer and Pennello (1982), on Tarjan's
//! strongly connected components, with an explicit stack.
//!
//! Invariant: a component is listed only after every component that it reaches, so one pass in that
//! order sees finished sets alone.

use crate::index::{Id, IdSet, IndexVec};

/// For each node, the nodes that it points to.
pub(crate) type Relation<N> = IndexVec<N, Vec<N>>;

/// Makes each node's set the union of the sets of all the nodes that it reaches.
pub(crate) fn close<N: Id, I: Id>(relation: &Relation<N>, sets: &mut IndexVec<N, IdSet<I>>) {
    for_each_component(relation, |component| {
        let (&leader, others) = component.split_first().expect("components are not empty");
        let mut gathered = std::mem::replace(&mut sets[leader], IdSet::new(0));
        // In a cycle every member is some member's successor, so its own set is gathered too.
        for &member in component {
            for &successor in &relation[member] {
                if successor.index() != leader.index() {
                    gathered.union_with(&sets[successor]);
                }
            }
        }
        for &member in others {
            sets[member].clone_from(&gathered);
        }
        sets[leader] = gathered;
    });
}

/// Whether some node reaches itself.
pub(crate) fn has_cycle<N: Id>(relation: &Relation<N>) -> bool {
    let mut found = false;
    for_each_component(relation, |component| {
        let first = component[0];
        found |= component.len() > 1
            || relation[first]
                .iter()
                .any(|next| next.index() == first.index());
    });
    found
}

/// Visits each strongly connected component, after all those that it reaches.
pub(crate) fn for_each_component<N: Id>(relation: &Relation<N>, mut visit: impl FnMut(&[N])) {
    const UNSEEN: usize = 0;
    const DONE: usize = usize::MAX;
    struct Frame<N> {
        node: N,
        depth: usize,
        next_edge: usize,
    }

    let mut lowest: IndexVec<N, usize> = IndexVec::filled(UNSEEN, relation.len());
    let mut open: Vec<N> = Vec::new();
    let mut path: Vec<Frame<N>> = Vec::new();
    for root in relation.ids() {
        if lowest[root] == UNSEEN {
            path.push(Frame {
                node: root,
                depth: open.len() + 1,
                next_edge: 0,
            });
        }
        while let Some(frame) = path.last_mut() {
            let node = frame.node;
            if lowest[node] == UNSEEN {
                open.push(node);
                lowest[node] = frame.depth;
            }
            match relation[node].get(frame.next_edge) {
                Some(&next) if lowest[next] == UNSEEN => {
                    path.push(Frame {
                        node: next,
                        depth: open.len() + 1,
                        next_edge: 0,
                    });
                }
                Some(&next) => {
                    lowest[node] = lowest[node].min(lowest[next]);
                    frame.next_edge += 1;
                }
                None => {
                    if lowest[node] == frame.depth {
                        visit(&open[frame.depth - 1..]);
                        open.drain(frame.depth - 1..)
                            .for_each(|member| lowest[member] = DONE);
                    }
                    path.pop();
                }
            }
        }
    }
}
