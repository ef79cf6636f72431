//! Turns the calls and the value of a [`Reduction`](crate::semantics::reduction::Reduction) into
//! Rust expressions. This is the one way in which any back end runs an action.
//!
//! A back end binds the values of the rule's symbols to names of its choice, and says through a
//! [`Site`] what those are. Then it writes `let <result> = <call>;` for each call in order, and
//! keeps the value wherever it keeps values.

use super::{functions, parameters, typed_tree};
use crate::rust::parameters::Passing;
use crate::semantics::Semantics;
use crate::semantics::function::Returns;
use crate::semantics::reduction::{Argument, Call, CallId, Expression, SymbolRange};
use crate::semantics::types::TypeId;

/// The place in a back end's code where a reduction runs. Each method returns a Rust expression.
///
/// Each `%parse-param` must be in scope there, as `parameters::internal_declaration` declares it.
pub(crate) trait Site {
    /// The value of the symbol at `position` of the right side, to be moved.
    fn symbol(&self, position: usize) -> String;

    /// `&mut` to the value at `position` among the symbols before a mid-rule action.
    fn borrowed(&self, position: usize) -> String;

    /// The value that an earlier call returned.
    fn result(&self, call: CallId) -> String;

    /// The `Span` of some symbols.
    fn span(&self, symbols: SymbolRange) -> String;

    /// The `&Error` that an `error` token stands for.
    fn error(&self, from_end: usize) -> String;

    /// The parser's `&mut Control`.
    fn control(&self) -> String;

    /// Leaves the reduction because an action failed. The variable `failure` holds its error.
    fn fail(&self, span: SymbolRange) -> String;

    /// Leaves the reduction because an action called `yyerror!`, `yyabort!` or `yyaccept!`. If
    /// `accepted` is a type, the variable of that name is an `Option` of the parse's value.
    fn exit(&self, accepted: Option<TypeId>) -> String;
}

/// An expression that runs an action and has its value, or else leaves the reduction.
pub(crate) fn call(semantics: &Semantics<'_>, call: &Call, site: &dyn Site) -> String {
    let argument = |argument: &Argument| match argument {
        Argument::Value(expression) => value(expression, site),
        Argument::Borrowed(position) => site.borrowed(*position),
        Argument::Error { from_end } => site.error(*from_end),
        Argument::Parameter(id) => parameters::action_argument(&semantics.scope.parameters[*id]),
        Argument::Control => site.control(),
    };
    let arguments = Vec::from_iter(call.arguments.iter().map(argument)).join(", ");
    let text = format!(
        "{}({arguments})",
        functions::callee(&semantics.scope, call.function)
    );
    let Some(span) = call.failure_span else {
        return text;
    };
    let on_success = match semantics.functions[call.function].signature.returns {
        Returns::Value | Returns::Result => "__rt::Ok(value) => value".to_owned(),
        Returns::Exit { accepted } => format!(
            "__rt::Ok(__rt::Ok(value)) => value, __rt::Ok(__rt::Err(accepted)) => {}",
            site.exit(accepted)
        ),
    };
    let fail = site.fail(span);
    format!("match {text} {{ {on_success}, __rt::Err(failure) => {fail} }}")
}

/// Whether the user's types can keep a call from compiling, so that its line needs a comment that
/// names the rule. That is so if it clones a parameter, whose type may not be `Clone`.
pub(crate) fn may_not_compile(semantics: &Semantics<'_>, call: &Call) -> bool {
    let is_cloned = |id| semantics.scope.parameters[id].passing == Passing::Cloned;
    (call.arguments.iter()).any(|it| matches!(*it, Argument::Parameter(id) if is_cloned(id)))
}

/// An expression for a value. It runs none of the user's code.
pub(crate) fn value(expression: &Expression, site: &dyn Site) -> String {
    let each = |parts: &[Expression], separator: &str| -> String {
        parts.iter().map(|it| value(it, site) + separator).collect()
    };
    match expression {
        Expression::Unit => "()".to_owned(),
        Expression::Symbol(position) => site.symbol(*position),
        Expression::Result(call) => site.result(*call),
        Expression::Span(symbols) => site.span(*symbols),
        Expression::Tuple(parts) => format!("({})", each(parts, ",")),
        Expression::Option(None) => "__rt::None".to_owned(),
        Expression::Option(Some(inner)) => format!("__rt::Some({})", value(inner, site)),
        Expression::EmptyList => "__rt::Vec::new()".to_owned(),
        Expression::Append(list, item) => {
            format!("__rt::append({}, {})", value(list, site), value(item, site))
        }
        Expression::Node { node, fields, span } => {
            let constructor = typed_tree::constructor_path(*node);
            format!("{constructor}({}{})", each(fields, ", "), site.span(*span))
        }
    }
}
