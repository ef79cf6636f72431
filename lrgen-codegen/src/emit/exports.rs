//! The runtime's types that a generated module exports, so that its users need not name the runtime.

use quote::quote;

use super::output::{Output, ident};
use crate::rust::lexed::tokens;
use crate::semantics::Semantics;
use crate::semantics::exports::{ERROR_ALIAS, REEXPORTS, REPAIR_REEXPORTS};

pub(super) fn emit(semantics: &Semantics<'_>, output: &mut Output) {
    let scope = &semantics.scope;
    let names = (REEXPORTS.iter())
        .chain(
            REPAIR_REEXPORTS
                .iter()
                .filter(|_| scope.defines().repairs()),
        )
        .filter(|name| !scope.user_declares(name))
        .map(|name| ident(name));
    output.items(quote!(pub use self::__rt::{#(#names),*};));
    if !scope.user_declares(ERROR_ALIAS) {
        let generics = tokens(&scope.failure_generics().declaration());
        let failure = tokens(scope.failure_text());
        output.items(quote! {
            /// Why a parse failed, and where.
            pub type Error #generics = __rt::Error<#failure>;
        });
    }
    if scope.outside_token.is_some() && !scope.user_declares("Token") {
        let generics = tokens(&scope.token_generics().declaration());
        let outside = scope.types.tokens(scope.outside_token);
        output.items(quote! {
            /// The scanner's own token type.
            pub type Token #generics = #outside;
        });
    }
}
