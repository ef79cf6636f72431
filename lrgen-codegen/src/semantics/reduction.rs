//! What reducing a rule computes, as data.
//!
//! For `sum: sum '+' term? { add($1, $3) }`, the alternative in which `term` is present has one
//! [`Call`], whose arguments are `Symbol(0)` and `Some(Symbol(2))`, and its value is that call's
//! result. Where the symbols' values and spans are kept is for a back end to decide.

use lrgen_core::define_id;
use lrgen_core::grammar::NodeId;
use lrgen_core::index::IndexVec;

use super::function::FunctionId;
use crate::rust::parameters::ParameterId;

define_id! {
    /// One of the calls of a [`Reduction`].
    pub(crate) CallId
}

/// How a rule makes the value of its left side. Values that it does not use are dropped.
pub(crate) enum Reduction {
    /// No code runs. The value is that of the symbol at this position, which is the first symbol of
    /// the left side's type. With `None`, the left side has no value.
    PassOn(Option<usize>),
    /// The calls run in order, and then `value` is evaluated. A rule has several calls if `%inline`
    /// rules or groups with actions were written out in it.
    Compute {
        calls: IndexVec<CallId, Call>,
        value: Expression,
    },
}

impl Reduction {
    pub(crate) fn calls(&self) -> &[Call] {
        match self {
            Self::PassOn(_) => &[],
            Self::Compute { calls, .. } => calls,
        }
    }
}

/// A value that can be made without running the user's code.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Expression {
    /// `()`, which also stands for the value of a symbol that has none.
    Unit,
    /// The value of the symbol at this position of the right side, from 0. It is moved.
    Symbol(usize),
    /// The value that an earlier call returned. It is moved.
    Result(CallId),
    /// The span of some symbols.
    Span(SymbolRange),
    /// A tuple of at least one value.
    Tuple(Vec<Expression>),
    /// An option, filled or empty.
    Option(Option<Box<Expression>>),
    /// A list with no elements.
    EmptyList,
    /// A list, and the element to put at its end.
    Append(Box<Expression>, Box<Expression>),
    /// A node of the typed tree, with a value for each of its fields.
    Node {
        node: NodeId,
        fields: Vec<Expression>,
        span: SymbolRange,
    },
}

/// Adjacent symbols of a rule, counted back from the last one that has been parsed. In
/// `a: b c d`, `b c` has a `from_end` of 3 and a `length` of 2.
///
/// Counting from the end lets a mid-rule action name the symbols before it in the same way.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct SymbolRange {
    pub(crate) from_end: usize,
    pub(crate) length: usize,
}

/// A call of an action's function.
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct Call {
    pub(crate) function: FunctionId,
    /// One for each of the function's inputs.
    pub(crate) arguments: Vec<Argument>,
    /// Where an error is reported if the action fails; `None` if it cannot fail.
    pub(crate) failure_span: Option<SymbolRange>,
}

impl Call {
    pub(super) fn needs_spans(&self) -> bool {
        let is_located = |argument: &Argument| {
            matches!(
                argument,
                Argument::Error { .. } | Argument::Value(Expression::Span(_))
            )
        };
        self.failure_span.is_some() || self.arguments.iter().any(is_located)
    }
}

/// What is passed for one input of an action's function.
#[derive(PartialEq, Eq, Hash)]
pub(crate) enum Argument {
    Value(Expression),
    /// `&mut` to the value at this position among the symbols before a mid-rule action.
    Borrowed(usize),
    /// A reference to the error that an `error` token stands for. `from_end` is that token's place,
    /// as in a [`SymbolRange`].
    Error {
        from_end: usize,
    },
    /// A `%parse-param`.
    Parameter(ParameterId),
    /// The handle through which macros such as `yyerrok!` reach the parser.
    Control,
}
