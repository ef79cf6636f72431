//! The `lrgen` command.

fn main() {}
