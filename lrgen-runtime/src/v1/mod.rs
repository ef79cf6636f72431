//! What generated code of format 1 calls. Handwritten code should not use it.
//!
//! Checked-in parsers compile against every later runtime, so no public item here is ever removed,
//! renamed or given a new meaning, and a trait only gains items that have defaults. Any other change
//! needs a `v2`.
//!
//! Start with `grammar`, which defines the terms *code* and *step*, and then `machine`, the
//! shift/reduce loop. `entry` calls that loop, and turns to `recovery` or `repair` after an error.
//! Throughout, a *fault* is an error that the scanner gave in place of a token.

mod cause;
mod context;
mod depth;
mod entry;
mod flow;
pub mod glr;
mod grammar;
pub mod guide;
mod machine;
mod probe;
mod recovery;
#[cfg(feature = "repair")]
pub mod repair;
pub mod scan;
mod slots;
mod source;
mod stack;

// The user's prologue may shadow the prelude, so generated code reaches it through here.
pub use core::marker::PhantomData;
pub use core::option::Option::{self, None, Some};
pub use core::result::Result::{self, Err, Ok};

pub use self::cause::CauseOf;
pub use self::context::{Context, Control, Log, Spans};
pub use self::depth::Depths;
pub use self::flow::Flow;
pub use self::grammar::{Semantics, Tables};
pub use self::machine::{Machine, Stop};
pub use self::source::{Next, Pushed, Source, Tokens};
pub use super::error::Cause;
pub use super::heap::{Box, Vec};
#[cfg(feature = "tree")]
pub use super::tree::{self, build::TreeBuilder};
pub use super::{BoxError, Error, ErrorKind, Event, Span, TokenItem};
#[cfg(feature = "repair")]
pub use super::{Edit, EditKind, Repair};

/// The error for an action of the parser `V` that failed, with the failure's cause as its source.
#[cold]
pub fn action_error<V: Semantics>(failure: V::Failure, span: Span) -> Error<V::Failure> {
    Error::with_failure(failure, V::cause, span)
}

/// Puts a symbol's value on its stack.
#[inline]
pub fn push<T>(values: &mut Vec<T>, value: T) {
    if values.len() == values.capacity() {
        grow_and_push(values, value);
    } else {
        values.push(value);
    }
}

/// Starts larger than `Vec` would, so that a short parse allocates each stack once.
#[cold]
#[inline(never)]
fn grow_and_push<T>(values: &mut Vec<T>, value: T) {
    const FIRST_BYTES: usize = 1024;
    let first_length = (FIRST_BYTES / size_of::<T>().max(1)).clamp(4, 64);
    match values.capacity() {
        // `with_capacity` takes half the instructions that `reserve` would.
        0 => *values = Vec::with_capacity(first_length),
        length => values.reserve(length),
    }
    values.push(value);
}

/// Takes the value of a symbol that is on the stack.
#[inline]
pub fn pop<T>(values: &mut Vec<T>) -> T {
    match values.pop() {
        Some(value) => value,
        None => out_of_step(),
    }
}

/// Panics because the value stacks and the tables disagree, which only a bug in lrgen can cause.
#[cold]
#[inline(never)]
pub fn out_of_step() -> ! {
    unreachable!("the parser's values are out of step with its states")
}

/// `list` with `item` at its end.
#[inline]
pub fn append<T>(mut list: Vec<T>, item: T) -> Vec<T> {
    list.push(item);
    list
}
