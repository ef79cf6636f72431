//! What the tables cannot say of a DFA: its anchors, its lookaheads and its `<<EOF>>` patterns.

use std::fmt::Write;

use lrgen_core::index::IndexVec;
use lrgen_core::scanner::{Condition, Dfa, State, StateId};

use super::tables::number;

/// For each state, the index of its entry in the runtime's `Context::checks`.
pub(super) type Checks = IndexVec<StateId, usize>;

/// The checks, if the DFA has context, and the constants of the runtime's `Automaton` that it needs.
pub(super) fn emit(dfa: &Dfa) -> (Option<Checks>, String) {
    let mut constants = String::new();
    if dfa.at_end.iter().any(Option::is_some) {
        let patterns = Vec::from_iter(dfa.at_end.iter().map(|it| it.map_or(0, number)));
        _ = writeln!(
            constants,
            "    const AT_END: &'static [usize] = &{patterns:?};"
        );
    }
    if !dfa.has_context() {
        return (None, constants);
    }
    let (mut entries, mut count) = (String::new(), 0);
    let index = |state: &State| {
        check(dfa, state).map_or(0, |check| {
            _ = writeln!(entries, "            {check},");
            count += 1;
            count
        })
    };
    let checks = dfa.states.iter().map(index).collect();
    let ranks = Vec::from_iter([0].iter().chain(&dfa.ranks));
    _ = writeln!(
        constants,
        "    const CONTEXT: __rt::Option<&'static __rt::scan::extended::Context> = {{
        use self::__rt::scan::extended::{{Check, Condition, Context}};
        __rt::Some(&Context {{ ranks: &{ranks:?}, checks: &[
            Check::None,
{entries}        ] }})
    }};"
    );
    (Some(checks), constants)
}

/// What `state` does before it reads, as the runtime's `Check`.
fn check(dfa: &Dfa, state: &State) -> Option<String> {
    if let Some(test) = state.test {
        let condition = match test.condition {
            Condition::TextStart => "TextStart".to_owned(),
            Condition::LineStart => "LineStart".to_owned(),
            Condition::TextEnd => "TextEnd".to_owned(),
            Condition::LineEnd => "LineEnd".to_owned(),
            Condition::Ahead(lookahead) => format!("Ahead({})", number(dfa.lookaheads[lookahead])),
        };
        let (holds, fails) = (number(test.holds), number(test.fails));
        return Some(format!(
            "Check::Test(Condition::{condition}, {holds}, {fails})"
        ));
    }
    let trailing = state
        .trailing
        .iter()
        .map(|&(pattern, lookahead)| (number(pattern), number(dfa.lookaheads[lookahead])));
    let trailing = Vec::from_iter(trailing);
    (!trailing.is_empty()).then(|| format!("Check::Trailing(&{trailing:?})"))
}
