//! What the runtime needs to refuse a tree that is too deep to drop or to visit.

use lrgen_core::grammar::{Computation, Grammar, Value};
use quote::quote;
use rustc_hash::FxHashMap;

use crate::module::Observer;
use crate::output::{array, number};
use crate::tables::Numbering;

/// Room for what people write, and little enough for a thread's 2 MiB of stack.
const DEFAULT_LIMIT: usize = 1000;

pub(crate) fn observer(limit: Option<usize>) -> Observer {
    let limit = number(limit.unwrap_or(DEFAULT_LIMIT));
    Observer {
        state: "__rt::Depths",
        on_shift: quote!(),
        on_reduce: quote! {
            let __length = <__Tables as __rt::Tables>::length(__step);
            let __levels = &__LEVELS[__LEVEL_ROWS[__step] as usize..];
            if !__values.observer.admit(__length, __levels, #limit, __context) {
                return __rt::Flow::EXIT;
            }
        },
        methods: quote!(
            fn unwind(&mut self, kept: usize) {
                self.observer.unwind(kept);
            }
        ),
    }
}

/// For each step, a row: the levels above each symbol, and then the depth of the rule's own nodes.
/// Only `%inline` nests nodes within a rule, and the reader's limit on that keeps them within a byte.
pub(super) fn tables(grammar: &Grammar, numbering: &Numbering, text: &mut String) {
    let (mut levels, mut known) = (Vec::new(), FxHashMap::default());
    let row_of = |&rule| {
        let rule = &grammar.rules[rule];
        let mut row = vec![0; rule.rhs.len()];
        let depth = measure(&rule.value, 0, &mut row);
        row.push(depth);
        *known.entry(row).or_insert_with_key(|row| {
            levels.extend(row);
            (levels.len() - row.len()) as u64
        })
    };
    let rows: Vec<u64> = numbering.steps.iter().map(row_of).collect();
    array("__LEVEL_ROWS", &rows, text);
    array("__LEVELS", &levels, text);
}

/// Notes the level of each symbol in `value`, which is under `level` nodes, and returns the deepest.
fn measure(value: &Value, level: u64, row: &mut [u64]) -> u64 {
    let level = level + u64::from(matches!(value.computation, Computation::Node(..)));
    let parts = match &value.computation {
        // A mid-rule action's positions lie outside its rule, which is empty.
        Computation::Symbol(position) if *position < row.len() => {
            row[*position] = level;
            Vec::new()
        }
        Computation::Node(_, parts)
        | Computation::Action(_, parts)
        | Computation::Keep(_, parts)
        | Computation::Tuple(parts) => parts.iter().collect(),
        Computation::Option(Some(inner)) | Computation::List(Some(inner)) => vec![&**inner],
        Computation::Append(list, item) => vec![&**list, &**item],
        _ => Vec::new(),
    };
    let depths = parts.into_iter().map(|part| measure(part, level, row));
    depths.max().unwrap_or(level)
}
