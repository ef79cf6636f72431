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
mod number;
mod pack;
mod plan;
#[cfg(test)]
mod tests;

use lrgen_core::grammar::Grammar;
use lrgen_core::table::Table;

pub(super) use number::{CodeId, Numbering, StepId};
pub(crate) use pack::Packed;
pub(super) use pack::{ActionTable, Goto, Pairs};
pub(super) use plan::{Defaults, Optimizations};

pub(super) fn pack(grammar: &Grammar, table: &Table, optimizations: &Optimizations) -> Packed {
    let mut plan = plan::Plan::new(grammar, table, optimizations);
    if optimizations.skip_states {
        chains::skip(grammar, table, &optimizations.pass_through, &mut plan);
    }
    Packed::new(grammar, &plan, Numbering::new(grammar, &plan))
}
