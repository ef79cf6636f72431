//! Compiles what rules compute: each action to a function, and each rule to the statements that pop
//! its values, call those functions and push the result.

mod arm;
mod body;
mod definition;
mod dispatch;
mod function;
mod lints;
mod macros;
mod modes;
mod references;

use lrgen_core::diagnostic::Diagnostic;
use lrgen_core::grammar::RuleId;
use lrgen_core::index::IndexVec;

use crate::scope::Scope;
use arm::Arm;
pub(crate) use function::{Function, Functions, Input, Returns};
pub use modes::first_mode_switch;

/// A grammar's compiled actions.
pub(crate) struct Actions {
    pub(crate) functions: Functions,
    /// `None` for a rule that leaves the values as they are.
    arms: IndexVec<RuleId, Option<Arm>>,
}

impl Actions {
    pub(crate) fn compile(scope: &mut Scope<'_>, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let grammar = scope.grammar;
        let mut functions = Functions::new(grammar);
        let arms = (grammar.rules.entries())
            .map(|(id, rule)| {
                match rule.useless || grammar.starts.iter().any(|start| start.rule == id) {
                    true => None,
                    false => arm::compile(scope, &mut functions, id, diagnostics),
                }
            })
            .collect();
        Self { functions, arms }
    }

    /// The rules of one symbol whose reduction does nothing.
    pub(crate) fn pass_through(&self, scope: &Scope<'_>) -> IndexVec<RuleId, bool> {
        let makes_node = |lhs| scope.kinds.as_ref().is_some_and(|kinds| kinds.shows(lhs));
        scope
            .grammar
            .rules
            .entries()
            .map(|(id, rule)| {
                rule.rhs.len() == 1 && self.arms[id].is_none() && !makes_node(rule.lhs)
            })
            .collect()
    }

    /// Whether a rule's action may change the scanner's mode.
    pub(crate) fn switches_mode(&self, rule: RuleId) -> bool {
        self.arms[rule]
            .as_ref()
            .is_some_and(|arm| arm.switches_mode)
    }

    /// Whether the parser must keep the span of each symbol.
    pub(crate) fn need_spans(&self) -> bool {
        self.arms.iter().flatten().any(|arm| arm.needs_spans)
    }
}
