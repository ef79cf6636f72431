//! Runs a syntax tree. A function sees its own variables and every function, and nothing else.

use std::collections::HashMap;
use std::fmt;
use std::io::Write;
use std::ops::ControlFlow;

use lrgen_runtime::Span;

use crate::Fault;
use crate::ast::{Expr, ExprId, Exprs, Function, Item, Operator, Statement};

/// How deep evaluation may recurse, well within the main thread's stack.
const DEPTH_LIMIT: usize = 1_000;

#[derive(Clone, PartialEq)]
enum Value {
    Nothing,
    Bool(bool),
    Number(i64),
    Text(String),
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Nothing => f.write_str("nothing"),
            Self::Bool(value) => value.fmt(f),
            Self::Number(value) => value.fmt(f),
            Self::Text(value) => value.fmt(f),
        }
    }
}

struct Evaluator<'a> {
    exprs: &'a Exprs<'a>,
    functions: HashMap<&'a str, &'a Function<'a>>,
    /// The variables of the running function, the innermost last.
    variables: Vec<(&'a str, Value)>,
    depth: usize,
    output: &'a mut dyn Write,
}

pub fn run(program: &[Item], exprs: &Exprs, output: &mut dyn Write) -> Result<(), Fault> {
    let mut functions = HashMap::new();
    let mut statements = Vec::new();
    for item in program {
        match item {
            Item::Statement(statement) => statements.push(statement),
            Item::Function(function) => {
                if functions.insert(function.name, function).is_some() {
                    return Err(Fault::new(function.span, "this function is defined twice"));
                }
            }
        }
    }
    let mut evaluator = Evaluator {
        exprs,
        functions,
        variables: Vec::new(),
        depth: 0,
        output,
    };
    evaluator.block(statements).map(|_| ())
}

/// `Break` holds what `return` returned.
type Outcome = Result<ControlFlow<Value>, Fault>;

impl<'a> Evaluator<'a> {
    fn block(&mut self, statements: impl IntoIterator<Item = &'a Statement<'a>>) -> Outcome {
        let outer = self.variables.len();
        let mut flow = ControlFlow::Continue(());
        self.depth += 1;
        for statement in statements {
            flow = self.execute(statement)?;
            if flow.is_break() {
                break;
            }
        }
        self.depth -= 1;
        self.variables.truncate(outer);
        Ok(flow)
    }

    fn execute(&mut self, statement: &'a Statement<'a>) -> Outcome {
        match statement {
            Statement::Block(statements) => return self.block(statements),
            Statement::Let(name, value) => {
                let value = self.evaluate(*value)?;
                self.variables.push((name, value));
            }
            Statement::Assign(name, span, value) => {
                *self.variable(name, *span)? = self.evaluate(*value)?;
            }
            Statement::Print(expr) => {
                let value = self.evaluate(*expr)?;
                writeln!(self.output, "{value}").map_err(|error| self.fault(*expr, error))?;
            }
            Statement::Return(None) => return Ok(ControlFlow::Break(Value::Nothing)),
            Statement::Return(Some(value)) => return self.evaluate(*value).map(ControlFlow::Break),
            Statement::Evaluate(expr) => _ = self.evaluate(*expr)?,
            Statement::While(condition, body) => {
                while self.truth(*condition)? {
                    if let flow @ ControlFlow::Break(_) = self.block([&**body])? {
                        return Ok(flow);
                    }
                }
            }
            Statement::If(condition, then, otherwise) => {
                return match self.truth(*condition)? {
                    true => self.block([&**then]),
                    false => self.block(otherwise.as_deref()),
                };
            }
            Statement::Invalid => {}
        }
        Ok(ControlFlow::Continue(()))
    }

    fn evaluate(&mut self, id: ExprId) -> Result<Value, Fault> {
        if self.depth >= DEPTH_LIMIT {
            return Err(self.fault(id, "evaluation nests too deeply"));
        }
        self.depth += 1;
        let (expr, span) = self.exprs.get(id);
        let value = match expr {
            Expr::Number(number) => Value::Number(*number),
            Expr::Bool(value) => Value::Bool(*value),
            Expr::Text(text) => Value::Text(text.to_string()),
            Expr::Join(pieces) => {
                let pieces = pieces.iter().map(|&it| Ok(self.evaluate(it)?.to_string()));
                Value::Text(pieces.collect::<Result<_, Fault>>()?)
            }
            Expr::Variable(name) => self.variable(name, *span)?.clone(),
            Expr::Call(name, arguments) => self.call(name, arguments, *span)?,
            Expr::Negate(operand) => arithmetic(self.number(*operand)?.checked_neg(), *span)?,
            Expr::Not(operand) => Value::Bool(!self.truth(*operand)?),
            Expr::Binary(left, operator, right) => self.binary(*left, *operator, *right, *span)?,
            Expr::Invalid => Value::Nothing,
        };
        self.depth -= 1;
        Ok(value)
    }

    fn binary(&mut self, a: ExprId, op: Operator, b: ExprId, span: Span) -> Result<Value, Fault> {
        let mut checked = |operation: fn(i64, i64) -> Option<i64>| {
            arithmetic(operation(self.number(a)?, self.number(b)?), span)
        };
        Ok(Value::Bool(match op {
            Operator::Add => return checked(i64::checked_add),
            Operator::Subtract => return checked(i64::checked_sub),
            Operator::Multiply => return checked(i64::checked_mul),
            Operator::Divide => return checked(i64::checked_div),
            Operator::Remainder => return checked(i64::checked_rem),
            Operator::Or => self.truth(a)? || self.truth(b)?,
            Operator::And => self.truth(a)? && self.truth(b)?,
            Operator::Equal => self.evaluate(a)? == self.evaluate(b)?,
            Operator::NotEqual => self.evaluate(a)? != self.evaluate(b)?,
            Operator::Less => self.number(a)? < self.number(b)?,
            Operator::LessOrEqual => self.number(a)? <= self.number(b)?,
            Operator::Greater => self.number(a)? > self.number(b)?,
            Operator::GreaterOrEqual => self.number(a)? >= self.number(b)?,
        }))
    }

    fn call(&mut self, name: &str, arguments: &[ExprId], span: Span) -> Result<Value, Fault> {
        let Some(&function) = self.functions.get(name) else {
            return Err(Fault::new(span, format!("there is no function `{name}`")));
        };
        if arguments.len() != function.parameters.len() {
            let signature = format!("{name}({})", function.parameters.join(", "));
            return Err(Fault::new(span, format!("the call must be `{signature}`")));
        }
        let mut variables = Vec::new();
        for (&parameter, &argument) in function.parameters.iter().zip(arguments) {
            variables.push((parameter, self.evaluate(argument)?));
        }
        let callers = std::mem::replace(&mut self.variables, variables);
        let flow = self.execute(&function.body)?;
        self.variables = callers;
        Ok(flow.break_value().unwrap_or(Value::Nothing))
    }

    fn variable(&mut self, name: &str, span: Span) -> Result<&mut Value, Fault> {
        match self.variables.iter_mut().rfind(|it| it.0 == name) {
            Some((_, value)) => Ok(value),
            None => Err(Fault::new(span, format!("there is no variable `{name}`"))),
        }
    }

    fn truth(&mut self, id: ExprId) -> Result<bool, Fault> {
        match self.evaluate(id)? {
            Value::Bool(value) => Ok(value),
            other => Err(self.fault(id, format!("expected true or false, found `{other}`"))),
        }
    }

    fn number(&mut self, id: ExprId) -> Result<i64, Fault> {
        match self.evaluate(id)? {
            Value::Number(value) => Ok(value),
            other => Err(self.fault(id, format!("expected a number, found `{other}`"))),
        }
    }

    fn fault(&self, id: ExprId, message: impl ToString) -> Fault {
        Fault::new(self.exprs.get(id).1, message)
    }
}

fn arithmetic(result: Option<i64>, span: Span) -> Result<Value, Fault> {
    let value = result.map(Value::Number);
    value.ok_or_else(|| Fault::new(span, "overflow or division by zero"))
}
