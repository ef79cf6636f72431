//! The DFA as the runtime's tables.
//!
//! Most states of a large scanner lie on the way through a keyword, and differ from the state
//! inside a name for one class only. So a state is a shared row and one exception to it.

use lrgen_core::index::Id;
use lrgen_core::scanner::{ClassId, Dfa, State, StateId};
use proc_macro2::TokenStream;
use quote::quote;
use rustc_hash::FxHashMap;

use super::context::Checks;
use super::plan::wide_runs;
use super::similarity::{commonest_target, differences};
use crate::emit::arrays::{array_of, narrowest, rows_of};
use crate::emit::output;

/// How many numbers describe a state.
const STATE_WIDTH: usize = 5;

/// The numbers of states, patterns and memo slots start at 1, and 0 stands for none.
pub(super) fn number(id: impl Id) -> usize {
    id.index() + 1
}

struct Rows<'a> {
    class_count: usize,
    entries: Vec<usize>,
    by_content: FxHashMap<&'a [(ClassId, StateId)], usize>,
}

impl<'a> Rows<'a> {
    fn row(&mut self, transitions: &'a [(ClassId, StateId)]) -> usize {
        let next_row = self.by_content.len();
        *self.by_content.entry(transitions).or_insert_with(|| {
            let first = self.entries.len();
            self.entries.resize(first + self.class_count, 0);
            for &(class, target) in transitions {
                self.entries[first + class.index()] = number(target);
            }
            next_row
        })
    }

    /// A row that has `state`'s transition for every class but at most one, and that class.
    fn closest(&mut self, dfa: &'a Dfa, state: &'a State) -> (usize, ClassId) {
        let any_class = ClassId::new(0);
        if let [(class, _)] = state.transitions[..] {
            return (self.row(&[]), class);
        }
        let model = commonest_target(state).map_or(state, |id| &dfa.states[id]);
        if let [class] = differences(state, model)[..] {
            return (self.row(&model.transitions), class);
        }
        (self.row(&state.transitions), any_class)
    }
}

/// Writes the arrays, and returns the type of their numbers and the runtime's `Tables` over them.
pub(super) fn emit(
    dfa: &Dfa,
    checks: Option<&Checks>,
    arrays: &mut String,
) -> (&'static str, TokenStream) {
    let class_count = dfa.alphabet.class_count();
    let mut rows = Rows {
        class_count,
        entries: Vec::new(),
        by_content: FxHashMap::default(),
    };
    let mut states = vec![0; STATE_WIDTH];
    let mut memo_slots = 0;
    for (id, state) in dfa.states.entries() {
        let (row, class) = rows.closest(dfa, state);
        memo_slots += usize::from(state.overruns);
        states.extend([
            row,
            class.index(),
            state.next(class).map_or(0, number),
            state.accept.map_or(0, number),
            checks.map_or(if state.overruns { memo_slots } else { 0 }, |it| it[id]),
        ]);
    }
    let ascii = ('\0'..='\x7f').map(|c| dfa.alphabet.class(c).index());
    let numbers = [
        ("__SCAN_ASCII", ascii.collect()),
        (
            "__SCAN_WIDE",
            wide_runs(dfa).map(|run| run.1.index()).collect(),
        ),
        ("__SCAN_ROWS", rows.entries),
        ("__SCAN_STATES", states),
        (
            "__SCAN_STARTS",
            dfa.starts.iter().map(|&id| number(id)).collect(),
        ),
    ]
    .map(|(name, values)| (name, Vec::from_iter(values.into_iter().map(|it| it as u64))));
    let largest = numbers.iter().flat_map(|(_, values)| values).max();
    let element = narrowest(largest.copied().unwrap_or(0));
    for (name, values) in &numbers {
        match *name {
            "__SCAN_STATES" => rows_of(name, element, STATE_WIDTH, values, arrays),
            _ => array_of(name, element, values, arrays),
        }
    }
    let firsts: Vec<u64> = wide_runs(dfa).map(|run| run.0.into()).collect();
    array_of("__SCAN_FIRSTS", "u32", &firsts, arrays);

    let (classes, memo_slots) = (output::number(class_count), output::number(memo_slots));
    let tables = quote! {
        __rt::scan::Tables {
            ascii: &__SCAN_ASCII,
            wide_firsts: &__SCAN_FIRSTS,
            wide_classes: &__SCAN_WIDE,
            classes: #classes,
            rows: &__SCAN_ROWS,
            states: &__SCAN_STATES,
            starts: &__SCAN_STARTS,
            memo_slots: #memo_slots,
        }
    };
    (element, tables)
}
