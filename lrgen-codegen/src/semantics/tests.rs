//! What a back end is given for a few rules.

use lrgen_core::grammar::RuleId;
use lrgen_core::index::Id;
use lrgen_core::reader::read_sources;
use lrgen_core::source::Sources;

use super::Semantics;
use super::reduction::{Argument, CallId, Expression, Reduction, SymbolRange};
use crate::Actions;

const GRAMMAR: &str = "%token <i64> N\n%%\n\
    sum -> i64 : '(' sum ')' { $2 } | N N { $2 } | '-' N N { add($2, @3)? } ;";

/// Calls `check` on the reductions of the three rules of [`GRAMMAR`].
fn with_reductions(actions: Actions, check: impl FnOnce(&Semantics<'_>, [&Reduction; 3])) {
    let sources = Sources::from_text("sum.y", GRAMMAR);
    let (grammar, mut diagnostics) = (read_sources(&sources).grammar.unwrap(), Vec::new());
    let semantics = Semantics::new(&grammar, &sources, actions, &mut diagnostics).unwrap();
    assert_eq!(diagnostics, []);
    let reduction = |rule| semantics.reductions[RuleId::new(rule)].as_ref().unwrap();
    check(&semantics, [1, 2, 3].map(reduction));
}

#[test]
fn only_the_first_value_of_its_type_is_passed_on_without_a_call() {
    with_reductions(Actions::Rust, |_, [brackets, second, _]| {
        assert!(matches!(brackets, Reduction::PassOn(Some(1))));
        assert!(second.calls()[0].arguments == [Argument::Value(Expression::Symbol(1))]);
    });
}

#[test]
fn a_call_takes_only_what_its_action_mentions() {
    with_reductions(Actions::Rust, |semantics, [.., fallible]| {
        let Reduction::Compute { calls, value } = fallible else {
            panic!("the action is not run");
        };
        let range = |from_end, length| SymbolRange { from_end, length };
        let arguments = [Expression::Symbol(1), Expression::Span(range(1, 1))];
        let call = &calls[CallId::new(0)];
        assert!(call.arguments == arguments.map(Argument::Value));
        assert!(call.failure_span == Some(range(3, 3)));
        assert!(*value == Expression::Result(CallId::new(0)));
        assert!(semantics.needs_spans());
    });
}

#[test]
fn ignored_actions_compute_nothing() {
    for actions in [Actions::None, Actions::Tree] {
        with_reductions(actions, |semantics, reductions| {
            assert!(
                reductions
                    .iter()
                    .all(|it| matches!(it, Reduction::PassOn(None)))
            );
            assert!(semantics.functions.is_empty() && semantics.scope.symbol_types().is_empty());
            assert_eq!(semantics.kinds.is_some(), actions == Actions::Tree);
        });
    }
}
