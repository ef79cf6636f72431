//! The tests of lrgen-core, in one binary.

mod analysis;
mod api;
mod reader;
mod scanner;
mod sentences;

/// Joins what `piece` makes of each number below `count`.
fn joined(count: usize, piece: impl Fn(usize) -> String) -> String {
    (0..count).map(piece).collect()
}
