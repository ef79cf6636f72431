//! Evaluates formulas by visiting the tree that lrgen generates from the labels in `formula.y`.

use std::collections::HashMap;

use formula::ast::{self, Visitor};
use lrgen_runtime::{Location, Span};

lrgen_runtime::include_parser!(
    /// The parser, and the types of its tree.
    pub formula
);

/// The value of a formula.
///
/// # Errors
/// A message that starts with the line and column at fault.
pub fn evaluate(text: &str) -> Result<f64, String> {
    let formula = formula::parse(text).map_err(|error| error.to_string())?;
    let mut evaluator = Evaluator::default();
    evaluator.visit_formula(&formula);
    match evaluator.fault {
        Some((span, message)) => Err(format!("{}: {message}", Location::of(text, span.start))),
        None => Ok(evaluator.pop()),
    }
}

/// Visiting an expression pushes its value. `visit_formula` and `visit_expr` are the defaults.
#[derive(Default)]
struct Evaluator<'tree> {
    stack: Vec<f64>,
    variables: HashMap<&'tree str, f64>,
    /// The first one.
    fault: Option<(Span, String)>,
}

impl Evaluator<'_> {
    fn pop(&mut self) -> f64 {
        self.stack.pop().expect("each expression pushes a value")
    }

    fn combine(&mut self, operation: fn(f64, f64) -> f64) {
        let (right, left) = (self.pop(), self.pop());
        self.stack.push(operation(left, right));
    }

    fn fail(&mut self, span: Span, message: String) {
        self.fault.get_or_insert((span, message));
        self.stack.push(f64::NAN);
    }
}

impl<'tree> Visitor<'tree> for Evaluator<'tree> {
    fn visit_binding(&mut self, node: &'tree ast::Binding<'tree>) {
        ast::walk_binding(self, node);
        let value = self.pop();
        self.variables.insert(node.name, value);
    }

    fn visit_expr_add(&mut self, node: &'tree ast::ExprAdd<'tree>) {
        ast::walk_expr_add(self, node);
        self.combine(|left, right| left + right);
    }

    fn visit_expr_subtract(&mut self, node: &'tree ast::ExprSubtract<'tree>) {
        ast::walk_expr_subtract(self, node);
        self.combine(|left, right| left - right);
    }

    fn visit_expr_multiply(&mut self, node: &'tree ast::ExprMultiply<'tree>) {
        ast::walk_expr_multiply(self, node);
        self.combine(|left, right| left * right);
    }

    fn visit_expr_divide(&mut self, node: &'tree ast::ExprDivide<'tree>) {
        ast::walk_expr_divide(self, node);
        self.combine(|left, right| left / right);
    }

    fn visit_expr_negate(&mut self, node: &'tree ast::ExprNegate<'tree>) {
        self.visit_expr(&node.operand);
        let operand = self.pop();
        self.stack.push(-operand);
    }

    fn visit_expr_number(&mut self, node: &'tree ast::ExprNumber) {
        self.stack.push(node.number);
    }

    fn visit_expr_variable(&mut self, node: &'tree ast::ExprVariable<'tree>) {
        match self.variables.get(node.name) {
            Some(&value) => self.stack.push(value),
            None => self.fail(node.span, format!("`{}` has no value", node.name)),
        }
    }

    fn visit_expr_call(&mut self, node: &'tree ast::ExprCall<'tree>) {
        ast::walk_expr_call(self, node);
        let count = node.arguments.len();
        let arguments = self.stack.split_off(self.stack.len() - count);
        match (node.name, &arguments[..]) {
            ("sqrt", [square]) => self.stack.push(square.sqrt()),
            ("max", [first, others @ ..]) => {
                let largest = others.iter().copied().fold(*first, f64::max);
                self.stack.push(largest);
            }
            (name, _) => {
                let message = format!("no function `{name}` takes {count} arguments");
                self.fail(node.span, message);
            }
        }
    }
}
