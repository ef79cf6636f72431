//! Compares the transitions of two states, so that one can be described as exceptions to the other.

use lrgen_core::scanner::{ClassId, State, StateId};

/// Where most classes lead from `state`, if more than half lead to one place; else any target.
pub(super) fn commonest_target(state: &State) -> Option<StateId> {
    // Boyer and Moore's majority vote.
    let (mut leader, mut lead) = (None, 0);
    for &(_, target) in &state.transitions {
        match leader {
            Some(leader) if leader == target => lead += 1,
            _ if lead == 0 => (leader, lead) = (Some(target), 1),
            _ => lead -= 1,
        }
    }
    leader
}

/// The classes that lead to different places from `a` and `b`, in order.
pub(super) fn differences(a: &State, b: &State) -> Vec<ClassId> {
    let (mut a, mut b) = (&a.transitions[..], &b.transitions[..]);
    let mut classes = Vec::new();
    while let ([first_a, rest_a @ ..], [first_b, rest_b @ ..]) = (a, b) {
        let class = first_a.0.min(first_b.0);
        if first_a != first_b {
            classes.push(class);
        }
        if first_a.0 == class {
            a = rest_a;
        }
        if first_b.0 == class {
            b = rest_b;
        }
    }
    classes.extend(a.iter().chain(b).map(|&(class, _)| class));
    classes
}
