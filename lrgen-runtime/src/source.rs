//! The runtime's text, which the generator embeds in a standalone parser.
//!
//! An earlier generator may be built with a later runtime, and it joins these files line by line. So
//! these things must not change:
//!
//! - `FILES` lists every file that a parser needs.
//! - A comment in `lib.rs` marks where the embedded part starts.
//! - Each `mod name;` stands on a line of its own.
//! - The item after a `#[cfg(feature = "name")]` takes one line, or ends with a `}` that is indented
//!   as far as the attribute.

macro_rules! files {
    ($($path:literal),* $(,)?) => { &[$(($path, include_str!($path))),*] };
}

/// Each file's path under `src/`, and its text.
pub const FILES: &[(&str, &str)] = files![
    "boundary.rs",
    "edit.rs",
    "error.rs",
    "excerpt.rs",
    "glr/choice.rs",
    "glr/graph.rs",
    "glr/lookahead.rs",
    "glr/memo.rs",
    "glr/mod.rs",
    "glr/readings.rs",
    "glr/replay.rs",
    "glr/stacks.rs",
    "input.rs",
    "lib.rs",
    "location.rs",
    "message.rs",
    "scanner_error.rs",
    "span.rs",
    "trace.rs",
    "tree/build.rs",
    "tree/mod.rs",
    "tree/node.rs",
    "tree/write.rs",
    "v1/cause.rs",
    "v1/context.rs",
    "v1/depth.rs",
    "v1/entry.rs",
    "v1/flow.rs",
    "v1/glr/ambiguity.rs",
    "v1/glr/copy.rs",
    "v1/glr/mod.rs",
    "v1/glr/replay.rs",
    "v1/grammar.rs",
    "v1/guide.rs",
    "v1/machine.rs",
    "v1/mod.rs",
    "v1/probe.rs",
    "v1/recovery.rs",
    "v1/repair/mod.rs",
    "v1/repair/replay.rs",
    "v1/repair/search.rs",
    "v1/repair/stacks.rs",
    "v1/scan/cursor.rs",
    "v1/scan/dfa.rs",
    "v1/scan/extended/current.rs",
    "v1/scan/extended/cursor.rs",
    "v1/scan/extended/mod.rs",
    "v1/scan/extended/search.rs",
    "v1/scan/extended/stream.rs",
    "v1/scan/extended/window.rs",
    "v1/scan/mod.rs",
    "v1/scan/set.rs",
    "v1/scan/text.rs",
    "v1/slots.rs",
    "v1/source.rs",
    "v1/stack.rs",
];
