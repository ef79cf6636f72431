//! What several of this crate's suites share.

pub mod brute_force;

/// Joins what `piece` makes of each number below `count`.
pub fn joined(count: usize, piece: impl Fn(usize) -> String) -> String {
    (0..count).map(piece).collect()
}
