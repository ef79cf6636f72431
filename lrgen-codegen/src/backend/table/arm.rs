//! The statements that carry out one rule's reduction on the stacks of values.
//!
//! Invariant: before and after an arm, the stacks hold one value for each typed symbol on the
//! machine's stack. The values are popped into locals before any action runs, so each is dropped
//! exactly once even if an action fails.

use lrgen_core::grammar::{Rule, RuleId, Symbol};
use lrgen_core::index::{Id, distinct};

use super::values::stack_name;
use crate::emit::reduction::{self, Site};
use crate::semantics::Semantics;
use crate::semantics::reduction::{Argument, Call, CallId, Expression, Reduction, SymbolRange};
use crate::semantics::scope::Scope;
use crate::semantics::types::TypeId;

/// Rules with equal arms share one piece of code. Each stack is named by the type of its values.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Arm<'s> {
    pub(super) statements: Vec<Statement<'s>>,
}

#[derive(PartialEq, Eq, Hash)]
pub(super) enum Statement<'s> {
    /// Drops the top of a stack.
    Drop(TypeId),
    /// Moves the top of a stack into the local for the symbol at `position`.
    Pop { stack: TypeId, position: usize },
    /// Borrows the top values of a stack, which are those of the symbols at `positions` before a
    /// mid-rule action.
    Borrow {
        stack: TypeId,
        positions: Vec<usize>,
    },
    /// Runs an action, and keeps its value in a local.
    Call(&'s Call),
    /// Pushes the value of the left side.
    Push {
        stack: TypeId,
        value: &'s Expression,
    },
    /// Returns to the machine early if a macro such as `yyclearin!` has asked it for something.
    CheckRequest,
}

impl<'s> Arm<'s> {
    /// `None` if reducing the rule leaves the stacks of values as they are.
    pub(super) fn of(semantics: &'s Semantics<'_>, id: RuleId) -> Option<Self> {
        let scope = &semantics.scope;
        let rule = &scope.grammar.rules[id];
        let top_down = (rule.rhs.iter().enumerate().rev())
            .filter_map(|(position, &symbol)| Some((position, scope.type_of(symbol)?)));
        let statements: Vec<_> = match semantics.reductions[id].as_ref()? {
            // No earlier symbol has the kept value's type, so it is on top once the rest are gone.
            Reduction::PassOn(kept) => top_down
                .filter(|&(position, _)| Some(position) != *kept)
                .map(|(_, stack)| Statement::Drop(stack))
                .collect(),
            Reduction::Compute { calls, value } => {
                let own_type = scope.type_of(Symbol::Nonterminal(rule.lhs));
                let has_control = |call: &Call| call.arguments.contains(&Argument::Control);
                top_down
                    .map(|(position, stack)| Statement::Pop { stack, position })
                    .chain(borrows(scope, rule, calls))
                    .chain(calls.iter().map(Statement::Call))
                    .chain(own_type.map(|stack| Statement::Push { stack, value }))
                    .chain((calls.iter().any(has_control)).then_some(Statement::CheckRequest))
                    .collect()
            }
        };
        (!statements.is_empty()).then_some(Self { statements })
    }

    /// The Rust for each statement, and whether the user's types can keep it from compiling.
    pub(super) fn lines(&self, semantics: &Semantics<'_>) -> Vec<(String, bool)> {
        let is_call = |statement: &Statement<'_>| matches!(statement, Statement::Call(_));
        let first_call = self.statements.iter().position(is_call).unwrap_or(0);
        let site = Locals { first_call };
        let line = |(index, statement): (usize, &Statement<'_>)| match *statement {
            Statement::Drop(stack) => (format!("__values.{}.pop();", stack_name(stack)), false),
            Statement::Pop { stack, position } => {
                let (local, stack) = (site.symbol(position), stack_name(stack));
                (
                    format!("let {local} = __rt::pop(&mut __values.{stack});"),
                    false,
                )
            }
            Statement::Borrow {
                stack,
                ref positions,
            } => {
                let locals = positions
                    .iter()
                    .map(|&at| format!(", {}", site.borrowed(at)));
                let (locals, stack) = (String::from_iter(locals), stack_name(stack));
                let otherwise = "else { __rt::out_of_step() }";
                (
                    format!("let [..{locals}] = &mut __values.{stack}[..] {otherwise};"),
                    false,
                )
            }
            Statement::Call(call) => {
                let local = site.result(CallId::new(index - first_call));
                let text = format!("let {local} = {};", reduction::call(semantics, call, &site));
                (text, reduction::may_not_compile(semantics, call))
            }
            // A rule without an action may pass on a value of the wrong type.
            Statement::Push { stack, value } => {
                let (stack, value) = (stack_name(stack), reduction::value(value, &site));
                (format!("__rt::push(&mut __values.{stack}, {value});"), true)
            }
            Statement::CheckRequest => {
                let text = "if __context.control.has_request() { return __rt::Flow::REQUEST; }";
                (text.to_owned(), false)
            }
        };
        self.statements.iter().enumerate().map(line).collect()
    }
}

/// One statement for each stack from which a mid-rule action reads a value.
fn borrows<'s>(scope: &Scope<'_>, rule: &Rule, calls: &[Call]) -> Vec<Statement<'s>> {
    let type_at = |position: usize| scope.type_of(rule.context[position]);
    let read = (calls.iter().flat_map(|call| &call.arguments)).filter_map(|it| match *it {
        Argument::Borrowed(position) => type_at(position),
        _ => None,
    });
    let borrow = |stack| {
        let positions = (0..rule.context.len()).filter(|&at| type_at(at) == Some(stack));
        let positions = positions.collect();
        Statement::Borrow { stack, positions }
    };
    distinct(read).into_iter().map(borrow).collect()
}

/// The names that an arm's code has for things.
struct Locals {
    /// The index of the first call among the statements. A result is named after its statement.
    first_call: usize,
}

impl Site for Locals {
    fn symbol(&self, position: usize) -> String {
        format!("__v{position}")
    }

    fn borrowed(&self, position: usize) -> String {
        self.symbol(position)
    }

    fn result(&self, call: CallId) -> String {
        format!("__result{}", self.first_call + call.index())
    }

    fn span(&self, SymbolRange { from_end, length }: SymbolRange) -> String {
        format!("__context.spans.of({from_end}, {length})")
    }

    fn error(&self, from_end: usize) -> String {
        format!("__context.log.error(&__context.spans, {from_end})")
    }

    fn control(&self) -> String {
        "&mut __context.control".to_owned()
    }

    fn fail(&self, span: SymbolRange) -> String {
        format!(
            "return __context.control.fail(failure, {})",
            self.span(span)
        )
    }

    fn exit(&self, accepted: Option<TypeId>) -> String {
        let keep = |stack| format!("__values.{}.extend(accepted); ", stack_name(stack));
        let keep = accepted.map(keep).unwrap_or_default();
        format!("{{ {keep}return __rt::Flow::EXIT }}")
    }
}
