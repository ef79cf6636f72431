//! `__Values`: a stack for each type, and how tokens and recovery use them.

use std::fmt::Write;

use lrgen_core::diagnostic::{Code, Diagnostic};
use lrgen_core::grammar::Symbol;
use lrgen_core::index::Id;
use lrgen_core::table::Table;
use proc_macro2::TokenStream;
use quote::quote;

use super::Observer;
use super::token::{self, Variant};
use crate::output::{Output, array, ident, number, tokens};
use crate::rust::types::TypeId;
use crate::scanner::spelling_for_fallback;
use crate::scope::{Scope, stack_name};
use crate::tables::Numbering;

pub(super) fn emit(
    scope: &Scope<'_>,
    table: &Table,
    numbering: &Numbering,
    recovers: bool,
    output: &mut Output,
) {
    let (lifetimes, stacked) = (scope.parser_lifetimes(), scope.stacked_types());
    output.item(&declaration(scope, &stacked));

    let stacks: Vec<_> = stacked.iter().map(|&id| ident(&stack_name(id))).collect();
    let (token, path, variants) = (
        token::token_type(scope),
        ident(scope.token_path()),
        token::variants(scope),
    );
    let failure = tokens(scope.failure_text());
    let position = match scope.outside_token {
        Some(_) => token::position(scope, &variants),
        None => quote!(Token::__position(token)),
    };
    // One arm for each stack, so that the compiler tests a bit rather than jump through a table.
    let pushes = stacked.iter().zip(&stacks).filter_map(|(&id, stack)| {
        let holders = variants.iter().filter(|variant| variant.value == Some(id));
        let names: Vec<_> = holders.map(|variant| &variant.name).collect();
        (!names.is_empty())
            .then(|| quote!(#(#path::#names(value))|* => __rt::push(&mut self.#stack, value),))
    });
    let discard = recovers.then(|| discard(scope, table, numbering, &stacked, output));
    let fall_back = fall_back(scope, &variants);
    let outside_fault = outside_fault(scope);
    let [new, clear, on_shift, methods] = Observer::of(scope).map_or_else(Default::default, |it| {
        let new = quote!(observer: ::core::default::Default::default(),);
        [new, quote!(self.observer.clear();), it.on_shift, it.methods]
    });
    output.items(quote! {
        impl #lifetimes __rt::Semantics for __Values #lifetimes {
            type Tables = __Tables;
            type Token = #token;
            type Failure = #failure;
            #[inline]
            fn new() -> Self { Self { #(#stacks: __rt::Vec::new(),)* #new lifetimes: __rt::PhantomData } }
            #[inline]
            fn clear(&mut self) { #(self.#stacks.clear();)* #clear }
            #[inline]
            fn kind(token: &Self::Token) -> usize { 2 + #position }
            #[inline]
            fn shift(&mut self, token: Self::Token, span: __rt::Span) { #on_shift match token { #(#pushes)* _ => {} } }
            #methods
            #discard
            #outside_fault
            #fall_back
        }
    });
}

fn declaration(scope: &Scope<'_>, stacked: &[TypeId]) -> String {
    let lifetimes = scope.parser_lifetimes();
    let mut text = format!("struct __Values{lifetimes} {{\n");
    for &id in stacked {
        let value = &scope.types.all[id];
        _ = write!(text, "    {}: __rt::Vec<{}>,", stack_name(id), value.text);
        scope.origin.end_line(value.span.start, &mut text);
    }
    text.extend(Observer::of(scope).map(|it| format!("    observer: {},\n", it.state)));
    let borrows: String = lifetimes
        .names()
        .iter()
        .map(|name| format!("&'{name} (), "))
        .collect();
    // The types that are named here imply any bounds between the lifetimes.
    let (token, failure) = (token::token_type(scope), scope.failure_text());
    text + &format!(
        "    lifetimes: __rt::PhantomData<fn() -> ({borrows}{token}, {failure})>,\n}}\n"
    )
}

fn discard(
    scope: &Scope<'_>,
    table: &Table,
    numbering: &Numbering,
    stacked: &[TypeId],
    output: &mut Output,
) -> TokenStream {
    let stack_of = |&state| scope.type_of(table.rows[state].accessing_symbol?);
    let stack_numbers: Vec<u64> = numbering
        .states
        .iter()
        .map(|state| stack_of(state).map_or(0, |id| id.index() as u64 + 1))
        .collect();
    let mut text = String::new();
    array("__STACKS", &stack_numbers, &mut text);
    output.raw(&text);
    let arms = stacked.iter().map(|&id| {
        let (number, stack) = (number(id.index() + 1), ident(&stack_name(id)));
        quote!(#number => _ = self.#stack.pop(),)
    });
    quote!(fn discard(&mut self, code: usize) { match __STACKS[code] as usize { #(#arms)* _ => {} } })
}

/// Reports each token that could not give its fallback a value.
pub(super) fn check_fallbacks(scope: &Scope<'_>, diagnostics: &mut Vec<Diagnostic>) {
    for (id, token) in scope.grammar.tokens.entries() {
        let Some(fallback) = token.fallback else {
            continue;
        };
        let wanted = scope.type_of(Symbol::Token(fallback));
        let is_made_from_text = spelling_for_fallback(scope, id).is_some();
        if wanted.is_some() && wanted != scope.type_of(Symbol::Token(id)) && !is_made_from_text {
            let (name, fallback, wanted) = (
                &token.name,
                &scope.grammar.tokens[fallback].name,
                scope.types.text(wanted),
            );
            let error = Code::FallbackType.error(format!(
                "`{name}` has no value to give its fallback `{fallback}`"
            ));
            diagnostics.push(
                error
                    .label(token.span, "")
                    .help(format!("give `{name}` the type `{wanted}` too")),
            );
        }
    }
}

/// Lets the errors of `scan` pass through `parse_tokens` as they are.
fn outside_fault(scope: &Scope<'_>) -> Option<TokenStream> {
    let is_static = scope.failure_lifetimes().names().is_empty();
    (scope.grammar.lexicon.is_some() && is_static).then(|| {
        quote! {
            fn outside_fault(fault: __rt::Error<Self::Failure>) -> __rt::Error<Self::Failure> {
                __rt::scan::unwrap_own(fault)
            }
        }
    })
}

fn fall_back(scope: &Scope<'_>, variants: &[Variant]) -> Option<TokenStream> {
    let path = ident(scope.token_path());
    let arms: Vec<TokenStream> = (variants.iter())
        .filter_map(|Variant { id, name, .. }| {
            let fallback = scope.grammar.tokens[*id].fallback?;
            let target = ident(scope.variants[fallback].as_ref()?);
            if let Some(text) = spelling_for_fallback(scope, *id) {
                return Some(quote! {
                    #path::#name { .. } => return <Self as __rt::scan::Lexicon>::fall_back_from(#text, token, span),
                });
            }
            Some(match scope.type_of(Symbol::Token(fallback)) {
                Some(_) => quote!(#path::#name(value) => #path::#target(value),),
                None => quote!(#path::#name { .. } => #path::#target,),
            })
        })
        .collect();
    (!arms.is_empty()).then(|| {
        quote! {
            fn fall_back(token: Self::Token, span: __rt::Span) -> __rt::Result<Self::Token, __rt::Error<Self::Failure>> {
                __rt::Ok(match token { #(#arms)* other => other })
            }
        }
    })
}
