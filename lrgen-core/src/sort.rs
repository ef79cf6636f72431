//! Stable sorting in little code, for wherever its speed does not matter.
//!
//! `std` compiles its sort anew for each type and each key. That was a tenth of all the code that a
//! build script waits for. Here one instance sorts the indices, and the items follow.

use std::cmp::Ordering;

/// As `slice::sort`.
pub fn sort<T: Ord>(items: &mut [T]) {
    let swaps = swaps(items.len(), &|a, b| items[a].cmp(&items[b]));
    apply(items, &swaps);
}

/// As `slice::sort_by_key`.
pub fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    let swaps = swaps(items.len(), &|a, b| key(&items[a]).cmp(&key(&items[b])));
    apply(items, &swaps);
}

fn apply<T>(items: &mut [T], swaps: &[usize]) {
    for (place, &other) in swaps.iter().enumerate() {
        items.swap(place, other);
    }
}

/// For each place in turn, the place to swap it with.
fn swaps(length: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    if length < 2 {
        return Vec::new();
    }
    let mut order = Vec::from_iter(0..length);
    // Where each item now is, and which item is at each place.
    let (mut place_of, mut item_at) = (order.clone(), order.clone());
    order.sort_by(|&a, &b| compare(a, b));
    for (place, wanted) in order.iter_mut().enumerate() {
        let (other, displaced) = (place_of[*wanted], item_at[place]);
        (place_of[displaced], item_at[other], *wanted) = (other, displaced, other);
    }
    order
}

#[cfg(test)]
mod tests {
    #[test]
    fn it_equals_the_stable_sort_of_std() {
        let mut random = fastrand::Rng::with_seed(1);
        for length in 0..200 {
            let mut own = Vec::from_iter((0..length).map(|_| (random.u8(..8), random.u8(..))));
            let mut standard = own.clone();
            super::sort_by_key(&mut own, |pair| pair.0);
            standard.sort_by_key(|pair| pair.0);
            assert_eq!(own, standard);
            super::sort(&mut own);
            standard.sort();
            assert_eq!(own, standard);
        }
    }
}
