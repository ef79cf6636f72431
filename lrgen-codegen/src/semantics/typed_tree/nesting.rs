//! How much deeper each reduction makes the typed tree.
//!
//! Dropping or visiting a tree recurses, so a parser refuses input whose tree would be too deep.

use lrgen_core::grammar::{Computation, Defines, Rule, Value};

/// This is deeper than what people write, and shallow enough for a thread with 2 MiB of stack.
const DEFAULT_LIMIT: usize = 1000;

/// The depth of the deepest tree that a parser may build.
pub(crate) fn depth_limit(defines: &Defines) -> usize {
    defines.depth_limit.unwrap_or(DEFAULT_LIMIT)
}

/// How the nodes that one rule makes are nested. A rule with a label puts one node above each of
/// its symbols. It puts more only if `%inline` rules with labels were written out in it.
pub(crate) struct Nesting {
    /// For each symbol of the right side, how many of the rule's nodes are above it.
    pub(crate) above_symbol: Vec<u64>,
    /// The depth of the rule's own nodes, without what the symbols hold.
    pub(crate) own_depth: u64,
}

impl Nesting {
    pub(crate) fn of(rule: &Rule) -> Self {
        let mut above_symbol = vec![0; rule.rhs.len()];
        let own_depth = measure(&rule.value, 0, &mut above_symbol);
        Self {
            above_symbol,
            own_depth,
        }
    }
}

/// Fills in `above_symbol` for the symbols of `value`, which lies under `level` nodes. Returns the
/// deepest level that it reaches.
fn measure(value: &Value, level: u64, above_symbol: &mut [u64]) -> u64 {
    let level = level + u64::from(matches!(value.computation, Computation::Node(..)));
    let parts = match &value.computation {
        Computation::Symbol(position) => {
            // A mid-rule action's operands are not in its own rule, which is empty.
            if let Some(above) = above_symbol.get_mut(*position) {
                *above = level;
            }
            Vec::new()
        }
        Computation::Node(_, parts)
        | Computation::Action(_, parts)
        | Computation::Keep(_, parts)
        | Computation::Tuple(parts) => parts.iter().collect(),
        Computation::Option(inner) | Computation::List(inner) => Vec::from_iter(inner.as_deref()),
        Computation::Append(list, item) => vec![&**list, &**item],
    };
    let depths = (parts.into_iter()).map(|part| measure(part, level, above_symbol));
    depths.max().unwrap_or(level)
}
