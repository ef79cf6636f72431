//! The statements that one rule's reduction runs.
//!
//! Values come off their stacks into locals before any action runs, so each is dropped exactly once
//! however the arm is left. Invariant: afterwards the stacks hold one value for each typed symbol on
//! the parser's stack.

use std::ops::Range;

use lrgen_core::diagnostic::{Code, Diagnostic};
use lrgen_core::grammar::{
    Action, ActionId, Computation, ReferenceKind, Rule, RuleId, Symbol, Target, Value,
};
use lrgen_core::index::distinct;

use super::function::{Function, Functions, Input, Returns};
use super::references::declare;
use crate::rust::types::TypeId;
use crate::scope::{Scope, stack_name};

pub(super) struct Arm {
    pub(super) statements: Vec<Statement>,
    pub(super) needs_spans: bool,
    pub(super) switches_mode: bool,
}

#[derive(PartialEq, Eq, Hash)]
pub(super) struct Statement {
    pub(super) text: String,
    /// Whether the grammar can keep it from compiling, so that it must name its rule's line.
    pub(super) can_fail: bool,
}

impl Arm {
    fn add(&mut self, text: String) {
        self.add_checked(text, false);
    }

    fn add_checked(&mut self, text: String, can_fail: bool) {
        self.statements.push(Statement { text, can_fail });
    }
}

/// `None` if the rule leaves the values as they are, or is at fault.
pub(super) fn compile(
    scope: &mut Scope<'_>,
    functions: &mut Functions,
    id: RuleId,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Arm> {
    let rule = &scope.grammar.rules[id];
    let arm = Arm {
        statements: Vec::new(),
        needs_spans: false,
        switches_mode: false,
    };
    let mut compiler = Compiler {
        scope,
        functions,
        diagnostics,
        rule,
        arm,
        steers: false,
    };
    match compiler.value_left_in_place() {
        Some(kept) => compiler.drop_all_but(kept),
        None => compiler.compute()?,
    }
    Some(compiler.arm).filter(|arm| !arm.statements.is_empty())
}

struct Compiler<'a, 'g> {
    scope: &'a mut Scope<'g>,
    functions: &'a mut Functions,
    diagnostics: &'a mut Vec<Diagnostic>,
    rule: &'g Rule,
    arm: Arm,
    /// Whether an action may have left the machine a request.
    steers: bool,
}

impl Compiler<'_, '_> {
    fn own_type(&self) -> Option<TypeId> {
        self.scope.type_of(Symbol::Nonterminal(self.rule.lhs))
    }

    fn type_at(&self, position: usize) -> Option<TypeId> {
        self.scope.type_of(self.rule.rhs[position])
    }

    /// If the rule runs no code and its value, if any, is already lowest on the right stack: the
    /// position of that value.
    fn value_left_in_place(&self) -> Option<Option<usize>> {
        let (kept, parts) = match &self.rule.value.computation {
            Computation::Symbol(_) => (Some(0), std::slice::from_ref(&self.rule.value)),
            Computation::Keep(kept, parts) => (*kept, parts.as_slice()),
            Computation::Action(action, parts) => (
                Some(lone_operand(&self.scope.grammar.actions[*action])?),
                parts.as_slice(),
            ),
            _ => return None,
        };
        let positions: Vec<usize> = parts.iter().map(position_of).collect::<Option<_>>()?;
        let is_action = matches!(self.rule.value.computation, Computation::Action(..));
        let Some(own) = self.own_type() else {
            return (!is_action).then_some(None);
        };
        let lowest =
            (0..self.rule.rhs.len()).find(|&position| self.type_at(position) == Some(own))?;
        (positions[kept?] == lowest).then_some(Some(lowest))
    }

    fn drop_all_but(&mut self, kept: Option<usize>) {
        for position in (0..self.rule.rhs.len())
            .rev()
            .filter(|&position| Some(position) != kept)
        {
            if let Some(id) = self.type_at(position) {
                self.arm.add(format!("__values.{}.pop();", stack_name(id)));
            }
        }
    }

    fn compute(&mut self) -> Option<()> {
        for position in (0..self.rule.rhs.len()).rev() {
            if let Some(id) = self.type_at(position) {
                self.arm.add(format!(
                    "let __v{position} = __rt::pop(&mut __values.{});",
                    stack_name(id)
                ));
            }
        }
        let result = self.evaluate(&self.rule.value)?;
        if let Some(own) = self.own_type() {
            if result == UNIT && self.scope.types.text(Some(own)) != UNIT {
                self.diagnostics.push(self.missing_value());
            }
            // With no action, the value may be of another type.
            let push = format!("__rt::push(&mut __values.{}, {result});", stack_name(own));
            self.arm.add_checked(push, true);
        }
        if self.steers {
            self.arm.add(
                "if __context.control.has_request() { return __rt::Flow::REQUEST; }".to_owned(),
            );
        }
        Some(())
    }

    fn missing_value(&self) -> Diagnostic {
        let grammar = self.scope.grammar;
        let (name, wanted) = (
            &grammar.nonterminals[self.rule.lhs].name,
            self.scope.types.text(self.own_type()),
        );
        let error = Code::MissingValue.error(format!(
            "this alternative gives `{name}` no value of type `{wanted}`"
        ));
        match self.rule.rhs.first() {
            None => error
                .label(self.rule.span, "it is empty and has no action")
                .help("add an action that makes the value"),
            Some(&first) => error
                .label(
                    self.rule.rhs_spans[0],
                    "with no action, this symbol's value is passed on, and it has none",
                )
                .help(format!(
                    "add an action, or {}",
                    declare(grammar.name(first))
                )),
        }
    }

    /// Adds the statements that compute `value`, and returns an expression without effects for it.
    /// The reader bounds how deeply values nest.
    fn evaluate(&mut self, value: &Value) -> Option<String> {
        Some(match &value.computation {
            Computation::Symbol(position) => self
                .type_at(*position)
                .map_or(UNIT.to_owned(), |_| format!("__v{position}")),
            Computation::Keep(kept, parts) => {
                let mut results = self.evaluate_all(parts)?;
                kept.map_or(UNIT.to_owned(), |kept| results.swap_remove(kept))
            }
            Computation::Tuple(parts) => format!(
                "({})",
                self.evaluate_all(parts)?
                    .iter()
                    .map(|part| format!("{part},"))
                    .collect::<String>()
            ),
            Computation::Option(None) => "__rt::None".to_owned(),
            Computation::Option(Some(inner)) => format!("__rt::Some({})", self.evaluate(inner)?),
            Computation::List(None) => "__rt::Vec::new()".to_owned(),
            Computation::List(Some(first)) => {
                format!("__rt::append(__rt::Vec::new(), {})", self.evaluate(first)?)
            }
            Computation::Append(list, item) => format!(
                "__rt::append({}, {})",
                self.evaluate(list)?,
                self.evaluate(item)?
            ),
            Computation::Node(construction, parts) => {
                let (values, seen) = (self.evaluate_all(parts)?, self.rule.rhs.len());
                let span_of = |index: usize| span_text(seen, &parts[index].covers);
                let own = span_text(seen, &value.covers);
                (self.scope.ast.as_ref()?).make(construction, &values, span_of, &own)
            }
            Computation::Action(id, operands)
                if self.scope.grammar.actions[*id].is_mid_rule && self.rule.rhs.is_empty() =>
            {
                let function = self.functions.get(self.scope, *id, self.diagnostics)?;
                let arguments = self.borrow_context(*id, &function, operands)?;
                self.call(
                    &function,
                    &arguments,
                    operands,
                    &(self.rule.context.len()..self.rule.context.len()),
                )
            }
            Computation::Action(id, operands) => {
                let arguments = self.evaluate_all(operands);
                let function = self.functions.get(self.scope, *id, self.diagnostics)?;
                self.call(&function, &arguments?, operands, &value.covers)
            }
        })
    }

    fn evaluate_all(&mut self, parts: &[Value]) -> Option<Vec<String>> {
        // All are compiled even after a fault, so that each reports its own.
        let results: Vec<Option<String>> = parts.iter().map(|part| self.evaluate(part)).collect();
        results.into_iter().collect()
    }

    /// Borrows from their stacks the values that a mid-rule action reads.
    fn borrow_context(
        &mut self,
        id: ActionId,
        function: &Function,
        operands: &[Value],
    ) -> Option<Vec<String>> {
        let mut read = Vec::new();
        for &input in &function.inputs {
            let Input::Value(index) = input else { continue };
            let Some(position) = position_of(&operands[index]) else {
                let operand = &self.scope.grammar.actions[id].operands[index];
                let message = format!(
                    "a mid-rule action cannot read `{}`, which is inlined",
                    operand.name
                );
                let error = Code::InlinedOperand
                    .error(message)
                    .label(operand.span, "its value is only made at the rule's end");
                self.diagnostics
                    .push(error.help("move the symbol into a rule of its own"));
                return None;
            };
            read.push(position);
        }
        let type_at = |position: usize| self.scope.type_of(self.rule.context[position]);
        for id in distinct(read.into_iter().filter_map(type_at)) {
            let stacked =
                (0..self.rule.context.len()).filter(|&position| type_at(position) == Some(id));
            let names: String = stacked.map(|position| format!(", __v{position}")).collect();
            let stack = stack_name(id);
            self.arm.add(format!(
                "let [..{names}] = &mut __values.{stack}[..] else {{ __rt::out_of_step() }};"
            ));
        }
        Some(
            operands
                .iter()
                .map(|operand| format!("__v{}", operand.covers.start))
                .collect(),
        )
    }

    fn call(
        &mut self,
        function: &Function,
        values: &[String],
        operands: &[Value],
        own: &Range<usize>,
    ) -> String {
        // Positions count from the first symbol that the rule can see, which ends at the stack's top.
        let seen = self.rule.rhs.len() + self.rule.context.len();
        let span = |covers: &Range<usize>| span_text(seen, covers);
        let argument = |&input: &Input| match input {
            Input::Value(index) => values[index].clone(),
            Input::Error(index) => format!(
                "__context.log.error(&__context.spans, {})",
                seen - operands[index].covers.start
            ),
            Input::Span(index) => span(&operands[index].covers),
            Input::OwnSpan => span(own),
            Input::Parameter(index) => self.scope.parameters[index].give(),
            Input::Control => "&mut __context.control".to_owned(),
            Input::Text => unreachable!("only a pattern's action has `$text`"),
        };
        let call = format!(
            "{}({})",
            function.name,
            function
                .inputs
                .iter()
                .map(argument)
                .collect::<Vec<_>>()
                .join(", ")
        );
        let expression = unwrapped(function, call, &span(own));
        let reads_spans =
            |input: &Input| matches!(input, Input::Error(_) | Input::Span(_) | Input::OwnSpan);
        self.arm.needs_spans |=
            function.returns != Returns::Value || function.inputs.iter().any(reads_spans);
        self.arm.switches_mode |= function.switches_mode;
        self.steers |= function.inputs.contains(&Input::Control);
        let result = format!("__result{}", self.arm.statements.len());
        let is_cloned = |input: &Input| matches!(*input, Input::Parameter(index) if self.scope.parameters[index].is_cloned());
        let needs_clone = function.inputs.iter().any(is_cloned);
        (self.arm).add_checked(format!("let {result} = {expression};"), needs_clone);
        result
    }
}

/// The value of `call`, as an expression that leaves the arm if `function` gives none.
fn unwrapped(function: &Function, call: String, span: &str) -> String {
    let fail = || format!("__rt::Err(failure) => return __context.control.fail(failure, {span})");
    match function.returns {
        Returns::Value => call,
        Returns::Result => format!("match {call} {{ __rt::Ok(value) => value, {} }}", fail()),
        Returns::Exit => {
            let keep = |id| format!("__values.{}.extend(accepted); ", stack_name(id));
            let keep = function.accepts.map(keep).unwrap_or_default();
            format!(
                "match {call} {{ __rt::Ok(__rt::Ok(value)) => value, \
                 __rt::Ok(__rt::Err(accepted)) => {{ {keep}return __rt::Flow::EXIT }}, {} }}",
                fail()
            )
        }
    }
}

const UNIT: &str = "()";

/// The span of the positions that `covers` names, among the top `seen` symbols of the stack.
fn span_text(seen: usize, covers: &Range<usize>) -> String {
    format!(
        "__context.spans.of({}, {})",
        seen - covers.start,
        covers.len()
    )
}

fn position_of(value: &Value) -> Option<usize> {
    match value.computation {
        Computation::Symbol(position) => Some(position),
        _ => None,
    }
}

/// The operand that an action passes on, if it is just `$n` or `$$ = $n;`.
fn lone_operand(action: &Action) -> Option<usize> {
    let (last, earlier) = action.references.split_last()?;
    let Target::Operand(index) = last.target else {
        return None;
    };
    let text = |range: Range<usize>| {
        action.code.text[range.start - action.code.span.start..range.end - action.code.span.start]
            .trim()
    };
    let (before, after) = (
        text(action.code.span.start..last.span.start),
        text(last.span.end..action.code.span.end),
    );
    let is_lone = match earlier {
        [] => before.is_empty() && after.is_empty(),
        [_] => {
            before
                .strip_prefix("$$")
                .is_some_and(|rest| rest.trim() == "=")
                && matches!(after, "" | ";")
        }
        _ => false,
    };
    (is_lone && last.kind == ReferenceKind::Value && !action.is_mid_rule).then_some(index)
}
