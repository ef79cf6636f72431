//! `scan`, which runs the scanner without the parser, and the sources that public functions read.

use std::fmt::Write;

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::argument;
use crate::emit::parameters::{self, Among};
use crate::emit::token::token_type;
use crate::emit::token_methods;
use crate::rust::lexed::tokens;
use crate::rust::parameters::{Parameter, Passing};
use crate::semantics::scope::Scope;
use crate::semantics::{Semantics, fallback};

/// What `scan`'s iterator does not outlive, if it takes parameters.
const LIFETIME: &str = "'__scan";

/// The closure that an extended scanner calls, where the parameters have been lent.
pub(super) fn serve(scope: &Scope<'_>) -> TokenStream {
    let call = call_of_serve(scope);
    quote!(#[inline(always)] |__cursor, __request| #call)
}

fn call_of_serve(scope: &Scope<'_>) -> TokenStream {
    let arguments = parameters::list(scope, Among::Scanned, parameters::name);
    tokens(&format!("__serve(__cursor, __request{arguments})"))
}

/// The source of the tokens of the text in `input`.
pub(super) fn text_source(scope: &Scope<'_>, is_extended: bool, input: &Ident) -> TokenStream {
    if !is_extended {
        return quote!(__rt::scan::Scanner::new(#input));
    }
    let serve = serve(scope);
    quote!(__rt::scan::extended::Scanner::new(#input, #serve))
}

/// `source`, a `&mut` of tokens from outside, as the parser is to read it. That differs if making a
/// `%fallback` token needs parameters.
pub(crate) fn outside_source(semantics: &Semantics<'_>, source: TokenStream) -> TokenStream {
    if !fallback::has_state(semantics) {
        return source;
    }
    let fall_back = token_methods::fall_back_with_state(semantics);
    quote!(&mut __rt::scan::extended::WithFallback(#source, #fall_back))
}

pub(super) fn function(scope: &Scope<'_>, is_extended: bool) -> TokenStream {
    let (held, input) = (scope.parser_generics(), argument(scope, "input"));
    let (token, failure) = (token_type(scope), tokens(scope.failure_text()));
    let iterator = quote!(::core::iter::Iterator<Item = ::core::result::Result<(#token, __rt::Span), __rt::Error<#failure>>>);
    let scanner = match is_extended {
        true => owning_scanner(scope, &input),
        false => quote!(__rt::scan::Scanner::<__Values #held>::new(#input)),
    };
    let taken = Vec::from_iter(
        scope
            .parameters
            .iter()
            .filter(|it| it.is_scanned && !it.is_variable),
    );
    let (all, text) = (held.with_input(), tokens(scope.text_type()));
    let rest = if taken.is_empty() {
        let declared = tokens(&all.declaration());
        quote!(#declared(#input: &'input #text) -> impl #iterator + use #all { #scanner })
    } else {
        // `use<…>` cannot name an elided lifetime or an `impl Trait`. A box hides them all behind one
        // lifetime, in either edition.
        let all = all.with(
            taken
                .iter()
                .flat_map(|it| &it.lifetimes)
                .map(|it| format!("'{it}")),
        );
        let (lifetime, bounds) = (tokens(LIFETIME), tokens(&all.outliving(LIFETIME)));
        let declared = tokens(&all.with([LIFETIME.to_owned()]).declaration());
        let declarations = taken
            .into_iter()
            .map(|it| tokens(&outliving_declaration(it)));
        quote! {
            #declared(#input: &'input #text #(, #declarations)*) -> impl #iterator + #lifetime where #bounds {
                let __scanner: __rt::Box<dyn #iterator + #lifetime> = __rt::Box::new({ #scanner });
                __scanner
            }
        }
    };
    quote! {
        /// The tokens of `input` with their spans, and an error for each character that starts none.
        /// No rule's action runs, so only patterns change the mode.
        #[inline]
        pub fn scan #rest
    }
}

/// An extended scanner whose closure owns the `%var`s and the parameters.
fn owning_scanner(scope: &Scope<'_>, input: &Ident) -> TokenStream {
    let variables = (!scope.variables.is_empty()).then(|| {
        let fresh = tokens(&parameters::fresh_variables(scope));
        quote!(let mut __owned = #fresh();)
    });
    let lend = tokens(&parameters::lend(scope, Among::Scanned, "&mut __owned"));
    let (held, call) = (scope.parser_generics(), call_of_serve(scope));
    quote! {
        #variables
        __rt::scan::extended::Scanner::<__Values #held, _>::new(
            #input,
            #[inline(always)] move |__cursor, __request| { #lend #call },
        )
    }
}

/// The declaration of a parameter, with a type that outlives [`LIFETIME`].
fn outliving_declaration(parameter: &Parameter) -> String {
    let (name, written) = (&parameter.name, &parameter.type_text);
    // The references among the arguments of a function's type have lifetimes of their own.
    let own_end = ["fn", "Fn"]
        .into_iter()
        .filter_map(|it| written.find(it))
        .min();
    let (own, rest) = written.split_at(own_end.unwrap_or(written.len()));
    let mut text = String::new();
    match parameter.passing {
        Passing::Opaque => return format!("mut {name}: {written} + {LIFETIME}"),
        // What a reference points to outlives it, so only the outermost one needs the name.
        Passing::Shared | Passing::Exclusive => {
            let after = written[1..].trim_start();
            let after = after.strip_prefix("'_ ").unwrap_or(after);
            let lifetime = if after.starts_with('\'') {
                ""
            } else {
                LIFETIME
            };
            return format!("{name}: &{lifetime} {after}");
        }
        Passing::Cloned => {
            let mut pieces = own.split('&');
            text.extend(pieces.next());
            for piece in pieces {
                let is_named = piece.trim_start().starts_with('\'');
                _ = write!(text, "&{} {piece}", if is_named { "" } else { LIFETIME });
            }
        }
    }
    let named = text
        .replace("'_ ", "'__scan ")
        .replace("'_,", "'__scan,")
        .replace("'_>", "'__scan>");
    format!("{name}: {named}{rest}")
}
