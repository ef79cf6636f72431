//! How a `%parse-param` travels from a public function, through the back end's internal functions,
//! to an action.
//!
//! The public function owns the argument, and the internal functions only borrow it. So
//! `scale: f64` is declared as `f64`, travels as `&f64`, and is cloned for each action that uses it.

use crate::rust::parameters::{Parameter, Passing};
use crate::semantics::scope::Scope;

/// A comma and `spell(parameter)` for each parameter, to follow a function's other arguments.
pub(crate) fn list(scope: &Scope<'_>, spell: fn(&Parameter) -> String) -> String {
    let parameters = scope.parameters.iter();
    parameters.map(|it| format!(", {}", spell(it))).collect()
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

/// The argument by which a public function passes the parameter to an internal one.
pub(crate) fn internal_argument(parameter: &Parameter) -> String {
    let name = &parameter.name;
    match parameter.passing {
        Passing::Shared | Passing::Exclusive => name.clone(),
        Passing::Opaque => format!("&mut {name}"),
        Passing::Cloned => format!("&{name}"),
    }
}

pub(crate) fn internal_declaration(parameter: &Parameter) -> String {
    let name = &parameter.name;
    match parameter.passing {
        Passing::Shared => format!("{name}: {}", parameter.type_text),
        Passing::Exclusive | Passing::Opaque => format!("{name}: &mut ({})", parameter.referent),
        Passing::Cloned => format!("{name}: &{}", parameter.type_text),
    }
}

/// The argument by which an internal function passes the parameter to an action.
pub(super) fn action_argument(parameter: &Parameter) -> String {
    match parameter.passing {
        Passing::Cloned => format!("::core::clone::Clone::clone({})", parameter.name),
        Passing::Shared | Passing::Exclusive | Passing::Opaque => name(parameter),
    }
}

pub(super) fn action_declaration(parameter: &Parameter) -> String {
    let declaration = match parameter.passing {
        Passing::Cloned => public_declaration(parameter),
        Passing::Shared | Passing::Exclusive | Passing::Opaque => internal_declaration(parameter),
    };
    format!("#[allow(unused_variables, unused_parens)] {declaration}")
}
