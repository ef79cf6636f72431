//! From a resolved table to the arrays that the runtime's machine reads.
//!
//! ```text
//! Table -> Plan (defaults chosen, states fused, chains skipped) -> Packed (numbered, displaced)
//! ```
//!
//! Invariant: on any input the packed parser shifts what the table shifts, and runs the actions of
//! the same reductions before each shift. On a wrong token it may reduce further before it stops.

mod chains;
mod displace;
mod emit;
mod number;
mod pack;
mod plan;
#[cfg(test)]
mod tests;

use lrgen_core::grammar::{Grammar, RuleId};
use lrgen_core::index::IndexVec;
use lrgen_core::table::Table;

pub(crate) use emit::{Features, emit};
pub(crate) use number::{Numbering, StepId};
pub(crate) use pack::{Goto, Packed};
pub(crate) use plan::Defaults;

/// How far the packed tables may depart from the plain one.
pub(crate) struct Liberties {
    pub(crate) defaults: Defaults,
    /// Whether a state that can only reduce may go without a code of its own.
    pub(crate) fuse: bool,
    /// The rules of one symbol whose reduction does nothing to the values, and so may be skipped.
    pub(crate) pass_through: IndexVec<RuleId, bool>,
}

pub(crate) fn pack(grammar: &Grammar, table: &Table, liberties: &Liberties) -> Packed {
    let mut plan = plan::Plan::new(grammar, table, liberties);
    if liberties.fuse {
        chains::skip(grammar, table, &liberties.pass_through, &mut plan);
    }
    Packed::new(grammar, &plan, Numbering::new(grammar, &plan))
}
