//! The table back end: compact arrays, which the runtime's LR machine reads.
//!
//! The machine keeps the stack of states. The generated code adds a stack of values for each type,
//! and an *arm* for each rule: the statements that pop its values, run its actions and push the result.

mod arm;
mod dispatch;
mod driver;
mod glr;
mod guide;
mod packing;
mod repair;
mod tables;
mod trees;
mod values;

use lrgen_core::grammar::{DefaultReduction, Defines, RuleId};
use lrgen_core::scanner::Dfa;
use lrgen_core::table::{Splits, Table};

use self::arm::Arm;
pub(crate) use self::packing::Packed;
use self::packing::{Defaults, Optimizations};
use self::tables::Features;
use crate::emit::file::{self, FileOptions};
use crate::emit::scanner;
use crate::messages::Messages;
use crate::semantics::Semantics;

/// The entries of `table` at which the parser splits. If there are none, it is an ordinary LR parser.
pub(crate) fn splits(semantics: &Semantics<'_>, table: &Table) -> Splits {
    let grammar = semantics.scope.grammar;
    match grammar.settings.glr.is_on() {
        true => Splits::new(grammar, table, !semantics.glr.predicates.is_empty()),
        false => Splits::default(),
    }
}

/// Compresses `table` as far as the grammar's actions and options allow.
pub(crate) fn pack(semantics: &Semantics<'_>, table: &Table, splits: Splits) -> Packed {
    let (grammar, defines) = (semantics.scope.grammar, semantics.scope.defines());
    let optimizations = Optimizations {
        defaults: defaults(defines),
        // A trace shows the table's own steps, so it needs every state and every reduction.
        skip_states: !defines.trace,
        // Two readings may differ only in their unit rules, and must meet at the right nonterminal.
        pass_through: (grammar
            .rules
            .ids()
            .map(|id| splits.all.is_empty() && passes_through(semantics, id)))
        .collect(),
        splits,
    };
    packing::pack(grammar, table, &optimizations)
}

fn defaults(defines: &Defines) -> Defaults {
    match defines.default_reduction {
        Some(DefaultReduction::Consistent) => Defaults::Consistent,
        Some(DefaultReduction::Accepting) => Defaults::Accepting,
        // A reduction on a wrong token cannot be undone. Repair would then miss the edits that were
        // possible before it.
        None if defines.repairs() => Defaults::Forced,
        Some(DefaultReduction::Most) | None => Defaults::Most,
    }
}

/// Whether `id` is a unit rule whose reduction runs no code and makes no node of a syntax tree.
fn passes_through(semantics: &Semantics<'_>, id: RuleId) -> bool {
    let rule = &semantics.scope.grammar.rules[id];
    let kinds = semantics.kinds.as_ref();
    let makes_node = kinds.is_some_and(|kinds| kinds.of_nonterminal[rule.lhs].is_some());
    rule.rhs.len() == 1 && !makes_node && Arm::of(semantics, id).is_none()
}

/// The generated file. `dfa` is the scanner's automaton, if the grammar has a scanner.
pub(crate) fn emit(
    semantics: &Semantics<'_>,
    messages: &Messages<'_>,
    table: &Table,
    packed: &Packed,
    dfa: Option<&Dfa>,
    options: FileOptions<'_>,
) -> String {
    let (scope, numbering) = (&semantics.scope, &packed.numbering);
    let (features, repairs) = (Features::of(semantics, packed), scope.defines().repairs());
    file::write(semantics, dfa, options, |output| {
        trees::emit_tables(semantics, numbering, output);
        driver::emit(semantics, dfa, packed, output);
        dispatch::emit(semantics, packed, output);
        let discards = features.recovers || repairs || (packed.splits() && semantics.glr.merges);
        values::emit(semantics, dfa, table, packed, discards, output);
        let explain = guide::emit(messages, table, numbering, output);
        tables::emit(scope, packed, &features, explain, output);
        if let Some(dfa) = dfa {
            scanner::emit(semantics, dfa, output);
        }
        if packed.splits() {
            glr::emit(semantics, packed, output);
        }
        if repairs {
            repair::emit(semantics, numbering, options.standalone, output);
        }
    })
}
