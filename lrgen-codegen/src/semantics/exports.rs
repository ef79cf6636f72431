//! The names that the generated module exports, and their clashes with the user's own.

use lrgen_core::diagnostic::{Code, Diagnostic};

use super::scope::Scope;
use super::{entries, typed_tree};
use crate::rust::items::Declared;

/// The alias for the runtime's error type. An item of the user's may take its name.
pub(crate) const ERROR_ALIAS: &str = "Error";
/// The runtime's types that every module re-exports, unless an item of the user's has the name.
pub(crate) const REEXPORTS: &[&str] = &["ErrorKind", "Span"];
/// The types that a module re-exports besides if its grammar repairs.
pub(crate) const REPAIR_REEXPORTS: &[&str] = &["Edit", "EditKind", "Repair"];

pub(super) fn report_clashes(scope: &Scope<'_>, diagnostics: &mut Vec<Diagnostic>) {
    let mut needed = entries::names(scope);
    needed.extend(scope.outside_token.is_none().then(|| "Token".to_owned()));
    needed.extend(scope.ast.as_ref().map(|_| typed_tree::MODULE.to_owned()));
    for generic in scope.types.declared.types_and_constants() {
        let is_tree_type = (scope.ast.as_ref()).is_some_and(|it| it.names.has(&generic.name));
        if is_tree_type || needed.contains(&generic.name) {
            let message = format!(
                "`{}` is a name that the generated module needs",
                generic.name
            );
            let error = Code::NameClash.error(message);
            diagnostics.push(
                error
                    .label(generic.span, "this would hide it")
                    .help("rename it"),
            );
        }
    }
    for declared in scope.declared() {
        let name = declared.name.as_str();
        if needed.contains(&declared.name) {
            diagnostics.push(clash(declared));
        } else if (name == ERROR_ALIAS || REEXPORTS.contains(&name)) && !declared.is_import() {
            let message = format!("`{name}` takes the place of the parser's own `{name}`");
            let help = format!("rename it, or let callers use `lrgen_runtime::{name}`");
            let warning = Code::ShadowedExport.warning(message);
            diagnostics.push(warning.label(declared.span, "").help(help));
        }
    }
}

fn clash(declared: &Declared) -> Diagnostic {
    let name = &declared.name;
    let error = Code::NameClash
        .error(format!(
            "`{name}` is a name that the generated module needs"
        ))
        .label(declared.span, "this would define it a second time")
        .help(match declared.is_import() {
            true => "import it under another name, with `as`",
            false => "rename it",
        });
    let own_token =
        "if it is the scanner's token type, say so with `%define api.token.type {Token}`";
    match name.as_str() {
        "Token" => error.help(own_token),
        _ => error,
    }
}
