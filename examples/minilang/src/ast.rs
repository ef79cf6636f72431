//! The syntax tree. Names and text borrow from the source.

use lrgen_runtime::Span;

pub enum Item<'a> {
    Function(Function<'a>),
    Statement(Statement<'a>),
}

pub struct Function<'a> {
    pub name: &'a str,
    pub span: Span,
    pub parameters: Vec<&'a str>,
    pub body: Statement<'a>,
}

pub enum Statement<'a> {
    Block(Vec<Statement<'a>>),
    Let(&'a str, ExprId),
    Assign(&'a str, Span, ExprId),
    Print(ExprId),
    Return(Option<ExprId>),
    Evaluate(ExprId),
    While(ExprId, Box<Statement<'a>>),
    If(ExprId, Box<Statement<'a>>, Option<Box<Statement<'a>>>),
    /// What an `error` rule skipped.
    Invalid,
}

pub enum Expr<'a> {
    Number(i64),
    Bool(bool),
    Text(&'a str),
    /// A string's pieces.
    Join(Vec<ExprId>),
    Variable(&'a str),
    Call(&'a str, Vec<ExprId>),
    Negate(ExprId),
    Not(ExprId),
    Binary(ExprId, Operator, ExprId),
    /// What an `error` rule skipped.
    Invalid,
}

#[derive(Clone, Copy)]
pub enum Operator {
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

#[derive(Clone, Copy)]
pub struct ExprId(usize);

/// Every expression of a program. In one list, even the longest chain drops without recursion.
#[derive(Default)]
pub struct Exprs<'a>(Vec<(Expr<'a>, Span)>);

impl<'a> Exprs<'a> {
    pub fn add(&mut self, expr: Expr<'a>, span: Span) -> ExprId {
        self.0.push((expr, span));
        ExprId(self.0.len() - 1)
    }

    pub fn get(&self, id: ExprId) -> &(Expr<'a>, Span) {
        &self.0[id.0]
    }
}
