//! `__Values`, which has a stack for each type of value, so that no value needs a tag or a box.

use std::fmt::Write;

use lrgen_core::index::Id;
use lrgen_core::scanner::Dfa;
use lrgen_core::table::Table;
use proc_macro2::TokenStream;
use quote::quote;

use super::packing::Numbering;
use super::trees::Observer;
use crate::emit::arrays::array;
use crate::emit::line_comments::LineComments;
use crate::emit::output::{Output, ident, number};
use crate::emit::{token, token_methods};
use crate::rust::lexed::tokens;
use crate::semantics::Semantics;
use crate::semantics::scope::Scope;
use crate::semantics::types::TypeId;

/// The field of `__Values` that is the stack for a type.
pub(super) fn stack_name(id: TypeId) -> String {
    format!("stack{id}")
}

/// Declares `__Values`, and implements the runtime's `Semantics` for it. `discards` says whether the
/// machine ever pops a symbol without reducing it, as it does to recover from an error.
pub(super) fn emit(
    semantics: &Semantics<'_>,
    dfa: Option<&Dfa>,
    table: &Table,
    numbering: &Numbering,
    discards: bool,
    output: &mut Output,
) {
    let (scope, observer) = (&semantics.scope, Observer::of(semantics));
    let (generics, types) = (scope.parser_generics(), scope.symbol_types());
    let declared = tokens(&generics.declaration());
    output.item(&declaration(scope, &types, observer.as_ref()));

    let stacks: Vec<_> = types.iter().map(|&id| ident(&stack_name(id))).collect();
    let (token, failure) = (token::token_type(scope), tokens(scope.failure_text()));
    let (path, variants) = (ident(token::path(scope)), token::variants(scope));
    // With one arm for each stack and not for each token, the compiler needs no jump table.
    let pushes = types.iter().zip(&stacks).filter_map(|(&id, stack)| {
        let holders = variants.iter().filter(|variant| variant.value == Some(id));
        let names: Vec<_> = holders.map(|variant| &variant.name).collect();
        (!names.is_empty())
            .then(|| quote!(#(#path::#names(value))|* => __rt::push(&mut self.#stack, value),))
    });
    let discard = discards.then(|| discard(scope, table, numbering, &types, output));
    let kind = token_methods::kind(scope, &variants);
    let fall_back = token_methods::fall_back(semantics, dfa, &variants);
    let cause = token_methods::cause(semantics);
    let outside_fault = token_methods::outside_fault(scope);
    let [new, clear, on_shift, methods] = observer.map_or_else(Default::default, |it| {
        let new = quote!(observer: ::core::default::Default::default(),);
        [new, quote!(self.observer.clear();), it.on_shift, it.methods]
    });
    output.items(quote! {
        impl #declared __rt::Semantics for __Values #generics {
            type Tables = __Tables;
            type Token = #token;
            type Failure = #failure;
            #[inline]
            fn new() -> Self { Self { #(#stacks: __rt::Vec::new(),)* #new lifetimes: __rt::PhantomData } }
            #[inline]
            fn clear(&mut self) { #(self.#stacks.clear();)* #clear }
            #kind
            #[inline]
            fn shift(&mut self, token: Self::Token, span: __rt::Span) { #on_shift match token { #(#pushes)* _ => {} } }
            #methods
            #discard
            #cause
            #outside_fault
            #fall_back
        }
    });
}

fn declaration(scope: &Scope<'_>, types: &[TypeId], observer: Option<&Observer>) -> String {
    let (generics, mut comments) = (scope.parser_generics(), LineComments::new(scope.sources));
    let mut text = format!("struct __Values{} {{\n", generics.declaration());
    for &id in types {
        let value = &scope.types.all[id];
        _ = write!(text, "    {}: __rt::Vec<{}>,", stack_name(id), value.text);
        comments.end_line(value.span.start, &mut text);
    }
    text.extend(observer.map(|it| format!("    observer: {},\n", it.state)));
    let used = generics.phantom();
    // Naming the token and failure types lets rustc infer the bounds that they need, such as `'b: 'a`
    // for a token that holds `&'a &'b str`.
    let (token, failure) = (token::token_type(scope), scope.failure_text());
    text + &format!("    lifetimes: __rt::PhantomData<fn() -> ({used}{token}, {failure})>,\n}}\n")
}

/// The method that drops the value of the symbol that led to a state. It reads `__STACKS`, which
/// has for each state the number of that symbol's stack plus one, or 0 if the symbol has no value.
fn discard(
    scope: &Scope<'_>,
    table: &Table,
    numbering: &Numbering,
    types: &[TypeId],
    output: &mut Output,
) -> TokenStream {
    let stack_of = |&state| scope.type_of(table.rows[state].accessing_symbol?);
    let stack_numbers: Vec<u64> = (numbering.states.iter())
        .map(|state| stack_of(state).map_or(0, |id| id.index() as u64 + 1))
        .collect();
    let mut text = String::new();
    array("__STACKS", &stack_numbers, &mut text);
    output.raw(&text);
    let arms = types.iter().map(|&id| {
        let (number, stack) = (number(id.index() + 1), ident(&stack_name(id)));
        quote!(#number => _ = self.#stack.pop(),)
    });
    quote!(fn discard(&mut self, code: usize) { match __STACKS[code] as usize { #(#arms)* _ => {} } })
}
