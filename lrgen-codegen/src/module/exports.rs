//! The names that the module exports, and their clashes with the user's own.

use lrgen_core::diagnostic::{Code, Diagnostic};
use quote::quote;

use super::{Module, entries};
use crate::output::{Output, ident, tokens};
use crate::rust::prologue::Declared;

/// The runtime's types that are exported for convenience. A name of the user's takes their place.
const SHADOWABLE: &[&str] = &["Error", "ErrorKind", "Span"];
/// Those that are exported if the grammar repairs.
const OF_REPAIR: &[&str] = &["Edit", "EditKind", "Repair"];

impl Module<'_> {
    fn declared(&self) -> impl Iterator<Item = &Declared> {
        self.prologue.declared.iter().chain(&self.epilogue.declared)
    }

    fn is_declared(&self, name: &str) -> bool {
        self.declared().any(|declared| declared.name == name)
    }
}

pub(super) fn report_clashes(module: &Module<'_>, diagnostics: &mut Vec<Diagnostic>) {
    let scope = &module.scope;
    let mut needed = entries::names(scope);
    needed.extend(scope.outside_token.is_none().then(|| "Token".to_owned()));
    needed.extend(scope.ast.as_ref().map(|_| crate::ast::MODULE.to_owned()));
    for Declared {
        name,
        span,
        is_import,
    } in module.declared()
    {
        if needed.contains(name) {
            let error = Code::NameClash.error(format!(
                "`{name}` is a name that the generated module needs"
            ));
            let error = error.label(*span, "this would define it a second time");
            let error = error.help(if *is_import {
                "import it under another name, with `as`"
            } else {
                "rename it"
            });
            diagnostics.push(match name.as_str() {
                "Token" => error.help("if it is the scanner's token type, say so with `%define api.token.type {Token}`"),
                _ => error,
            });
        } else if SHADOWABLE.contains(&name.as_str()) && !is_import {
            let warning = Code::ShadowedExport.warning(format!(
                "`{name}` takes the place of the parser's own `{name}`"
            ));
            diagnostics.push(warning.label(*span, "").help(format!(
                "rename it, or let callers use `lrgen_runtime::{name}`"
            )));
        }
    }
}

pub(super) fn emit(module: &Module<'_>, output: &mut Output) {
    let scope = &module.scope;
    let names = SHADOWABLE[1..]
        .iter()
        .chain(OF_REPAIR.iter().filter(|_| scope.config.repairs))
        .filter(|name| !module.is_declared(name))
        .map(|name| ident(name));
    output.items(quote!(pub use self::__rt::{#(#names),*};));
    if !module.is_declared("Error") {
        let (lifetimes, failure) = (scope.failure_lifetimes(), tokens(scope.failure_text()));
        output.items(quote! {
            /// Why a parse failed, and where.
            pub type Error #lifetimes = __rt::Error<#failure>;
        });
    }
    if scope.outside_token.is_some() && !module.is_declared("Token") {
        let (lifetimes, outside) = (
            scope.token_lifetimes(),
            scope.types.tokens(scope.outside_token),
        );
        output.items(quote! {
            /// The scanner's own token type.
            pub type Token #lifetimes = #outside;
        });
    }
}
