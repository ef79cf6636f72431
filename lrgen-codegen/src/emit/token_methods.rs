//! The parts of the runtime's `Semantics` and `Repairs` traits that are the same for each back end,
//! which puts them in its implementations for `__Values`.

use std::fmt::Write;

use lrgen_core::grammar::{Symbol, TokenId};
use lrgen_core::scanner::Dfa;
use proc_macro2::TokenStream;
use quote::quote;

use super::output::ident;
use super::token::{self, Variant};
use super::{functions, scanner};
use crate::rust::lexed::tokens;
use crate::semantics::function::{FunctionId, Returns};
use crate::semantics::scope::Scope;
use crate::semantics::{Semantics, fallback};

/// `kind`, which gives a token's number. The numbers 0 and 1 are those of `$end` and `error`.
pub(crate) fn kind(scope: &Scope<'_>, variants: &[Variant]) -> TokenStream {
    let position = match scope.outside_token {
        Some(_) => token::position(scope, variants),
        None => quote!(Token::__position(token)),
    };
    quote! {
        #[inline]
        fn kind(token: &Self::Token) -> usize { 2 + #position }
    }
}

/// `cause`, which gives a failure's `source()`, if any action can fail.
pub(crate) fn cause(semantics: &Semantics<'_>) -> Option<TokenStream> {
    let can_fail = (semantics.functions.iter()).any(|it| it.signature.returns != Returns::Value);
    can_fail.then(|| {
        quote! {
            fn cause(failure: &Self::Failure) -> __rt::Cause<'_> { __rt::CauseOf::new(failure).find_cause() }
        }
    })
}

/// `outside_fault`, which lets an error of `scan` pass through `parse_tokens` without being wrapped.
pub(crate) fn outside_fault(scope: &Scope<'_>) -> Option<TokenStream> {
    let is_static = scope.failure_generics().is_empty();
    (scope.grammar.lexicon.is_some() && is_static).then(|| {
        quote! {
            fn outside_fault(fault: __rt::Error<Self::Failure>) -> __rt::Error<Self::Failure> {
                __rt::scan::unwrap_own(fault)
            }
        }
    })
}

/// `fall_back`, which turns a keyword into its `%fallback` token, if the grammar has any.
pub(crate) fn fall_back(
    semantics: &Semantics<'_>,
    dfa: Option<&Dfa>,
    variants: &[Variant],
) -> Option<TokenStream> {
    let scope = &semantics.scope;
    let path = ident(token::path(scope));
    let from_text = match dfa.is_some_and(|dfa| scanner::is_extended(semantics, dfa)) {
        true => tokens(&scanner::fall_back_call(semantics).0),
        false => quote!(<Self as __rt::scan::Lexicon>::fall_back_from),
    };
    let has_state = fallback::has_state(semantics);
    let arm = |Variant { id, name, .. }: &Variant| {
        let fallback = scope.grammar.tokens[*id].fallback?;
        let target = ident(scope.variants[fallback].as_ref()?);
        if fallback::needing_text(scope, *id).is_some() {
            let text = spelling(scope, *id);
            return (!has_state)
                .then(|| quote!(#path::#name { .. } => return #from_text(#text, token, span),));
        }
        Some(match scope.type_of(Symbol::Token(fallback)) {
            Some(_) => quote!(#path::#name(value) => #path::#target(value),),
            None => quote!(#path::#name { .. } => #path::#target,),
        })
    };
    let arms: Vec<TokenStream> = variants.iter().filter_map(arm).collect();
    (!arms.is_empty()).then(|| {
        quote! {
            fn fall_back(token: Self::Token, span: __rt::Span) -> __rt::Result<Self::Token, __rt::Error<Self::Failure>> {
                __rt::Ok(match token { #(#arms)* other => other })
            }
        }
    })
}

/// The closure that takes the place of `fall_back` if that would need parameters.
pub(super) fn fall_back_with_state(semantics: &Semantics<'_>) -> TokenStream {
    let scope = &semantics.scope;
    let (callee, arguments) = scanner::fall_back_call(semantics);
    let (callee, arguments, path) = (
        tokens(&callee),
        tokens(&arguments),
        ident(token::path(scope)),
    );
    let arms = scope.variants.entries().filter_map(|(id, name)| {
        fallback::needing_text(scope, id)?;
        let (name, text) = (ident(name.as_ref()?), spelling(scope, id));
        Some(quote!(#path::#name { .. } => #text,))
    });
    quote! {
        |__token, __span| {
            let __text = match &__token { #(#arms)* _ => __rt::scan::Text::EMPTY };
            #callee(__text, __token, __span #arguments)
        }
    }
}

/// A keyword that comes from outside has no input text, so the grammar's spelling stands in for it.
fn spelling(scope: &Scope<'_>, keyword: TokenId) -> TokenStream {
    let keyword = &scope.grammar.tokens[keyword];
    let text = keyword.literal.as_ref().or(keyword.alias.as_ref());
    let text = text.unwrap_or(&keyword.name);
    match scope.defines().scans_bytes {
        true => quote!(#text.as_bytes()),
        false => quote!(#text),
    }
}

/// `is_insertable`. Repair cannot make up `$end`, nor a token that has a value but no `%insert`.
pub(crate) fn is_insertable(semantics: &Semantics<'_>) -> String {
    let scope = &semantics.scope;
    let lacks_value = |&id: &TokenId| {
        scope.type_of(Symbol::Token(id)).is_some() && semantics.insertions[id].is_none()
    };
    let tokens = scope.grammar.tokens.ids();
    let barred = String::from_iter(tokens.filter(lacks_value).map(|id| format!("{id} | ")));
    format!(
        "    #[inline]
    fn is_insertable(token: usize) -> bool {{
        match token {{ {barred}0 => false, _ => true }}
    }}\n"
    )
}

/// `invent`, which makes the token that repair inserts.
pub(crate) fn invent(semantics: &Semantics<'_>) -> String {
    let (scope, mut arms) = (&semantics.scope, String::new());
    for (id, name) in scope.variants.entries() {
        let Some(name) = name else { continue };
        let fields = match (semantics.insertions[id], scope.type_of(Symbol::Token(id))) {
            (Some(function), _) => format!("({})", inserted_value(semantics, function)),
            (None, None) if scope.outside_token.is_none() => String::new(),
            // A variant of the user's own enum may have fields that the grammar does not mention.
            (None, _) => continue,
        };
        let path = token::path(scope);
        _ = writeln!(
            arms,
            "            {id} => __rt::Some({path}::{name}{fields}),"
        );
    }
    format!(
        "    #[inline]
    fn invent(token: usize, span: __rt::Span) -> __rt::Result<__rt::Option<Self::Token>, Self::Failure> {{
        __rt::Ok(match token {{
{arms}            _ => __rt::None,
        }})
    }}\n"
    )
}

/// The call of an `%insert` action, whose only possible input is its span.
fn inserted_value(semantics: &Semantics<'_>, function: FunctionId) -> String {
    let signature = &semantics.functions[function].signature;
    let span = if signature.inputs.is_empty() {
        ""
    } else {
        "span"
    };
    let check = match signature.returns {
        Returns::Value => "",
        Returns::Result | Returns::Exit { .. } => "?",
    };
    format!(
        "{}({span}){check}",
        functions::callee(&semantics.scope, function)
    )
}
