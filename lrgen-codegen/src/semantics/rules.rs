//! Turns the value of each rule, as the grammar gives it, into a [`Reduction`].

use std::ops::Range;

use lrgen_core::diagnostic::{Code, Diagnostic};
use lrgen_core::grammar::{
    Action, ActionId, Computation, Construction, Content, Grammar, Operand, Rule, RuleId, Symbol,
    Value,
};
use lrgen_core::index::IndexVec;

use super::action::references::{how_to_declare_type, lone_operand};
use super::function::{FunctionTable, Input, Returns};
use super::reduction::{Argument, Call, CallId, Expression, Reduction, SymbolRange};
use super::scope::Scope;
use super::types::TypeId;

/// The reduction of each rule. It is `None` if the rule is never reduced, or has an error.
pub(super) fn compile(
    scope: &mut Scope<'_>,
    functions: &mut FunctionTable,
    diagnostics: &mut Vec<Diagnostic>,
) -> IndexVec<RuleId, Option<Reduction>> {
    let grammar = scope.grammar;
    let reduction = |id| {
        let compiler = Compiler {
            scope,
            functions,
            diagnostics,
            rule: &grammar.rules[id],
            calls: IndexVec::new(),
        };
        is_reduced(grammar, id).then(|| compiler.reduction())?
    };
    grammar.rules.ids().map(reduction).collect()
}

/// The reductions of a parser that ignores actions and types.
pub(super) fn without_values(grammar: &Grammar) -> IndexVec<RuleId, Option<Reduction>> {
    let reduction = |id| is_reduced(grammar, id).then_some(Reduction::PassOn(None));
    grammar.rules.ids().map(reduction).collect()
}

fn is_reduced(grammar: &Grammar, rule: RuleId) -> bool {
    !grammar.rules[rule].useless && grammar.starts.iter().all(|start| start.rule != rule)
}

struct Compiler<'a, 'g> {
    scope: &'a mut Scope<'g>,
    functions: &'a mut FunctionTable,
    diagnostics: &'a mut Vec<Diagnostic>,
    rule: &'g Rule,
    calls: IndexVec<CallId, Call>,
}

impl Compiler<'_, '_> {
    fn reduction(mut self) -> Option<Reduction> {
        if let Some(reduction) = self.without_code() {
            return Some(reduction);
        }
        let value = self.expression(&self.rule.value)?;
        let wants_value = (self.own_type()).is_some_and(|id| !self.scope.types.all[id].is_unit());
        if wants_value && value == Expression::Unit {
            self.diagnostics.push(self.missing_value());
        }
        let calls = self.calls;
        Some(Reduction::Compute { calls, value })
    }

    fn own_type(&self) -> Option<TypeId> {
        self.scope.type_of(Symbol::Nonterminal(self.rule.lhs))
    }

    fn type_at(&self, position: usize) -> Option<TypeId> {
        self.scope.type_of(self.rule.rhs[position])
    }

    /// The reduction of a rule that only passes a value on, such as `'(' expr ')' { $2 }`.
    fn without_code(&self) -> Option<Reduction> {
        let value = &self.rule.value;
        let (kept, parts) = match &value.computation {
            Computation::Symbol(_) => (Some(0), std::slice::from_ref(value)),
            Computation::Keep(kept, parts) => (*kept, parts.as_slice()),
            // If the left side has no type, the action stays, so that rustc refuses its value.
            Computation::Action(id, parts) if self.own_type().is_some() => {
                let kept = lone_operand(&self.scope.grammar.actions[*id])?;
                (Some(kept), parts.as_slice())
            }
            Computation::Action(..)
            | Computation::Tuple(_)
            | Computation::Option(_)
            | Computation::List(_)
            | Computation::Append(..)
            | Computation::Node(..) => return None,
        };
        let positions: Vec<usize> = parts.iter().map(position_of).collect::<Option<_>>()?;
        let Some(own) = self.own_type() else {
            return Some(Reduction::PassOn(None));
        };
        let first = (0..self.rule.rhs.len()).find(|&at| self.type_at(at) == Some(own))?;
        (positions[kept?] == first).then_some(Reduction::PassOn(Some(first)))
    }

    /// Adds the calls that `value` needs, and returns the expression for it; `None` after an error.
    /// The reader limits how deeply values nest.
    fn expression(&mut self, value: &Value) -> Option<Expression> {
        Some(match &value.computation {
            Computation::Symbol(position) => match self.type_at(*position) {
                Some(_) => Expression::Symbol(*position),
                None => Expression::Unit,
            },
            Computation::Keep(kept, parts) => {
                let mut parts = self.expressions(parts)?;
                kept.map_or(Expression::Unit, |kept| parts.swap_remove(kept))
            }
            Computation::Tuple(parts) if parts.is_empty() => Expression::Unit,
            Computation::Tuple(parts) => Expression::Tuple(self.expressions(parts)?),
            Computation::Option(None) => Expression::Option(None),
            Computation::Option(Some(inner)) => Expression::Option(Some(self.boxed(inner)?)),
            Computation::List(None) => Expression::EmptyList,
            Computation::List(Some(first)) => {
                Expression::Append(Box::new(Expression::EmptyList), self.boxed(first)?)
            }
            Computation::Append(list, item) => {
                Expression::Append(self.boxed(list)?, self.boxed(item)?)
            }
            Computation::Node(construction, parts) => {
                self.node(construction, parts, &value.covers)?
            }
            Computation::Action(id, operands) => {
                Expression::Result(self.call(*id, operands, &value.covers)?)
            }
        })
    }

    fn boxed(&mut self, value: &Value) -> Option<Box<Expression>> {
        self.expression(value).map(Box::new)
    }

    fn expressions(&mut self, parts: &[Value]) -> Option<Vec<Expression>> {
        // All are compiled even after an error, so that each reports its own.
        let results: Vec<_> = parts.iter().map(|part| self.expression(part)).collect();
        results.into_iter().collect()
    }

    fn node(
        &mut self,
        Construction { node, sources, .. }: &Construction,
        parts: &[Value],
        covers: &Range<usize>,
    ) -> Option<Expression> {
        let values = self.expressions(parts)?;
        let fields = self.scope.grammar.typed_tree.nodes[*node].fields.iter();
        let fields = fields.zip(sources).map(|(field, &at)| match field.content {
            Content::Span => Expression::Span(self.range(&parts[at].covers)),
            Content::Value(_) | Content::Presence(_) | Content::Count(_) => values[at].clone(),
        });
        Some(Expression::Node {
            node: *node,
            fields: fields.collect(),
            span: self.range(covers),
        })
    }

    fn call(&mut self, id: ActionId, operands: &[Value], covers: &Range<usize>) -> Option<CallId> {
        let action = &self.scope.grammar.actions[id];
        // A mid-rule action has an empty rule of its own, and its operands are in that rule's context.
        let borrows = action.is_mid_rule && self.rule.rhs.is_empty();
        let (values, own_span) = match borrows {
            true => (Some(Vec::new()), self.range(&self.empty_at_end())),
            false => (self.expressions(operands), self.range(covers)),
        };
        let function = self.functions.for_rule(self.scope, id, self.diagnostics)?;
        let (values, signature) = (values?, &self.functions.get(function).signature);
        let argument = |input: &Input| {
            Ok(match *input {
                Input::Borrowed { operand, .. } if borrows => {
                    Argument::Borrowed(position_of(&operands[operand]).ok_or(operand)?)
                }
                Input::Value { operand, .. } | Input::Borrowed { operand, .. } => {
                    Argument::Value(values[operand].clone())
                }
                Input::Error { operand } => Argument::Error {
                    from_end: self.range(&operands[operand].covers).from_end,
                },
                Input::Span { operand } => {
                    Argument::Value(Expression::Span(self.range(&operands[operand].covers)))
                }
                Input::OwnSpan => Argument::Value(Expression::Span(own_span)),
                Input::Parameter(parameter) => Argument::Parameter(parameter),
                Input::Control => Argument::Control,
                Input::Text | Input::Rest | Input::Match => {
                    unreachable!("only a pattern's action has a match")
                }
            })
        };
        let failure_span = (signature.returns != Returns::Value).then_some(own_span);
        match signature.inputs.iter().map(argument).collect() {
            Ok(arguments) => Some(self.calls.push(Call {
                function,
                arguments,
                failure_span,
            })),
            Err(operand) => {
                self.diagnostics.push(inlined_operand(action, operand));
                None
            }
        }
    }

    /// The number of symbols that the rule's actions can name.
    fn visible_symbols(&self) -> usize {
        self.rule.context.len() + self.rule.rhs.len()
    }

    fn empty_at_end(&self) -> Range<usize> {
        self.visible_symbols()..self.visible_symbols()
    }

    fn range(&self, positions: &Range<usize>) -> SymbolRange {
        SymbolRange {
            from_end: self.visible_symbols() - positions.start,
            length: positions.len(),
        }
    }

    fn missing_value(&self) -> Diagnostic {
        let grammar = self.scope.grammar;
        let name = &grammar.nonterminals[self.rule.lhs].name;
        let wanted = self.scope.types.text(self.own_type());
        let message = format!("this alternative gives `{name}` no value of type `{wanted}`");
        let error = Code::MissingValue.error(message);
        match self.rule.rhs.first() {
            None => error
                .label(self.rule.span, "it is empty and has no action")
                .help("add an action that makes the value"),
            Some(&first) => {
                let label = "with no action, this symbol's value is passed on, and it has none";
                let declare = how_to_declare_type(grammar.name(first));
                error
                    .label(self.rule.rhs_spans[0], label)
                    .help(format!("add an action, or {declare}"))
            }
        }
    }
}

fn inlined_operand(action: &Action, operand: usize) -> Diagnostic {
    let Operand { name, span, .. } = &action.operands[operand];
    let message = format!("a mid-rule action cannot read `{name}`, which is inlined");
    Code::InlinedOperand
        .error(message)
        .label(*span, "its value is only made at the rule's end")
        .help("move the symbol into a rule of its own")
}

/// The position of the symbol that `value` is, if it is nothing more than a symbol.
fn position_of(value: &Value) -> Option<usize> {
    let Computation::Symbol(position) = value.computation else {
        return None;
    };
    Some(position)
}
