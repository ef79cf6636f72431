//! How a `%parse-param` or a `%var` travels from a public function, through the back end's internal
//! functions, to an action.
//!
//! The public function owns the argument, and the internal functions only borrow it. So
//! `scale: f64` is declared as `f64`, travels as `&f64`, and is cloned for each action that uses it.
//!
//! The parser and the scanner are both under way at once. So a `&mut` that a pattern's action uses
//! travels in a `RefCell`, which is borrowed for one action at a time.

use std::fmt::Write;

use super::line_comments::LineComments;
use super::output::Output;
use crate::rust::parameters::{Parameter, Passing};
use crate::semantics::scope::Scope;

/// A choice of parameters.
#[derive(Clone, Copy)]
pub(crate) enum Among {
    /// Every `%parse-param` and `%var`.
    All,
    /// What the caller passes: the `%parse-param`s.
    Public,
    /// Those that a pattern's action uses.
    Scanned,
}

impl Among {
    fn of<'a>(self, scope: &'a Scope<'_>) -> impl Iterator<Item = &'a Parameter> {
        scope.parameters.iter().filter(move |it| match self {
            Self::All => true,
            Self::Public => !it.is_variable,
            Self::Scanned => it.is_scanned,
        })
    }
}

/// A comma and `spell(parameter)` for each parameter, to follow a function's other arguments.
pub(crate) fn list(scope: &Scope<'_>, among: Among, spell: fn(&Parameter) -> String) -> String {
    (among.of(scope).map(|it| format!(", {}", spell(it)))).collect()
}

/// The argument by which a function passes the parameter on to another of its own kind.
pub(crate) fn name(parameter: &Parameter) -> String {
    parameter.name.clone()
}

pub(super) fn public_declaration(parameter: &Parameter) -> String {
    let Parameter {
        name, type_text, ..
    } = parameter;
    match parameter.passing {
        Passing::Opaque => format!("mut {name}: {type_text}"),
        Passing::Shared | Passing::Exclusive | Passing::Cloned => format!("{name}: {type_text}"),
    }
}

/// The statements by which a public function binds each parameter as internal ones declare it.
/// `variables` is an expression for a `&mut` of the tuple of all `%var`s.
pub(super) fn lend(scope: &Scope<'_>, among: Among, variables: &str) -> String {
    let mut text = String::new();
    if !scope.variables.is_empty() {
        let names = (scope.variables.iter()).map(|it| name(&scope.parameters[it.parameter]) + ",");
        _ = write!(text, "let ({}) = {variables};", String::from_iter(names));
    }
    for parameter in among.of(scope) {
        let name = &parameter.name;
        let lent = match (parameter.passing, parameter.is_scanned) {
            (Passing::Shared, _) | (Passing::Exclusive, false) => continue,
            (Passing::Cloned, _) => format!("&{name}"),
            (Passing::Opaque, false) => format!("&mut {name}"),
            (Passing::Opaque, true) => format!("&::core::cell::RefCell::new(&mut {name})"),
            (Passing::Exclusive, true) => format!("&::core::cell::RefCell::new(&mut *{name})"),
        };
        _ = write!(text, "let {name} = {lent};");
    }
    text
}

pub(crate) fn internal_declaration(parameter: &Parameter) -> String {
    let Parameter { name, referent, .. } = parameter;
    match (parameter.passing, parameter.is_scanned) {
        (Passing::Shared, _) => format!("{name}: {}", parameter.type_text),
        (Passing::Cloned, _) => format!("{name}: &{}", parameter.type_text),
        (_, false) => format!("{name}: &mut ({referent})"),
        (_, true) => format!("{name}: &::core::cell::RefCell<&mut ({referent})>"),
    }
}

/// The argument by which an internal function passes the parameter to an action.
pub(crate) fn action_argument(parameter: &Parameter) -> String {
    let name = &parameter.name;
    match (parameter.passing, parameter.is_scanned) {
        (Passing::Cloned, _) => format!("::core::clone::Clone::clone({name})"),
        (Passing::Shared, _) | (_, false) => name.clone(),
        (_, true) => format!("&mut **::core::cell::RefCell::borrow_mut({name})"),
    }
}

pub(super) fn action_declaration(parameter: &Parameter) -> String {
    let declaration = match parameter.passing {
        Passing::Cloned | Passing::Shared => public_declaration(parameter),
        Passing::Exclusive | Passing::Opaque => {
            format!("{}: &mut ({})", parameter.name, parameter.referent)
        }
    };
    format!("#[allow(unused_variables, unused_parens)] {declaration}")
}

/// The type of the tuple of all `%var`s.
pub(super) fn variables_type(scope: &Scope<'_>) -> String {
    let types = scope
        .variables
        .iter()
        .map(|it| scope.types.all[it.of_type].text.clone() + ", ");
    format!("({})", String::from_iter(types))
}

/// The path of the function that gives the `%var`s their values for a new input.
pub(super) fn fresh_variables(scope: &Scope<'_>) -> String {
    format!("__variables{}", scope.types.declared.turbofish())
}

/// Defines that function, if there are any.
pub(super) fn emit_variables(scope: &Scope<'_>, output: &mut Output) {
    if scope.variables.is_empty() {
        return;
    }
    let (generics, tuple) = (scope.parser_generics().declaration(), variables_type(scope));
    let mut text = format!("fn __variables{generics}() -> {tuple} {{(\n");
    let mut comments = LineComments::new(scope.sources);
    for variable in &scope.variables {
        if let Some(initial) = &variable.initial {
            comments.copy(initial, "    ", &mut text);
        } else {
            text.push_str("    ::core::default::Default::default()");
            comments.end_line(variable.start, &mut text);
        }
        text.push_str("    ,\n");
    }
    output.item(&(text + ")}\n"));
}
