//! `__Values`, which has a stack for each type of value, so that no value needs a tag or a box.

use std::fmt::Write;

use lrgen_core::grammar::Symbol;
use lrgen_core::index::Id;
use lrgen_core::scanner::Dfa;
use lrgen_core::table::Table;
use proc_macro2::TokenStream;
use quote::quote;

use super::packing::{Numbering, Packed};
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
    packed: &Packed,
    discards: bool,
    output: &mut Output,
) {
    let (scope, observer) = (&semantics.scope, Observer::of(semantics));
    let (generics, types) = (scope.parser_generics(), scope.symbol_types());
    let declared = tokens(&generics.declaration());
    output.item(&declaration(
        scope,
        &types,
        observer.as_ref(),
        packed.splits(),
    ));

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
    let discard = discards.then(|| discard(scope, table, &packed.numbering, &types, output));
    let kind = token_methods::kind(scope, &variants);
    let fall_back = token_methods::fall_back(semantics, dfa, &variants);
    let cause = token_methods::cause(semantics);
    let outside_fault = token_methods::outside_fault(scope);
    let [new, clear, on_shift, methods] = observer.map_or_else(Default::default, |it| {
        let new = quote!(observer: ::core::default::Default::default(),);
        [new, quote!(self.observer.clear();), it.on_shift, it.methods]
    });
    let [new_split, clear_split, admits] = if packed.splits() {
        splitting()
    } else {
        Default::default()
    };
    output.items(quote! {
        impl #declared __rt::Semantics for __Values #generics {
            type Tables = __Tables;
            type Token = #token;
            type Failure = #failure;
            #[inline]
            fn new() -> Self { Self { #(#stacks: __rt::Vec::new(),)* #new #new_split lifetimes: __rt::PhantomData } }
            #[inline]
            fn clear(&mut self) { #(self.#stacks.clear();)* #clear #clear_split }
            #kind
            #[inline]
            fn shift(&mut self, token: Self::Token, span: __rt::Span) { #on_shift match token { #(#pushes)* _ => {} } }
            #methods
            #admits
            #discard
            #cause
            #outside_fault
            #fall_back
        }
    });
}

/// How the field `split` starts and is cleared, and the method that looks into it.
fn splitting() -> [TokenStream; 3] {
    [
        quote!(split: __rt::None,),
        quote!(if let __rt::Some(split) = &mut self.split {
            split.clear();
        }),
        quote! {
            fn admits_in_split(&self, stacked: &dyn ::core::ops::Fn(usize) -> usize, token: usize) -> __rt::Option<bool> {
                self.split.as_ref()?.admits::<__Tables>(stacked, token)
            }
        },
    ]
}

fn declaration(
    scope: &Scope<'_>,
    types: &[TypeId],
    observer: Option<&Observer>,
    splits: bool,
) -> String {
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
    text.extend(
        splits.then(|| format!("    split: __rt::Option<__rt::Box<__rt::glr::Split<{token}>>>,\n")),
    );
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
    let of_states = numbering
        .states
        .iter()
        .map(|&it| table.rows[it].accessing_symbol);
    // Only a split can stop at a code that stands for a rule. The rule's last symbol has led to it.
    let rules = numbering
        .steps
        .iter()
        .skip(numbering.states.len() - numbering.lookahead_codes);
    let rules = rules.filter(|_| scope.grammar.settings.glr.is_on());
    let symbols = of_states.chain(rules.map(|&it| scope.grammar.rules[it].rhs.last().copied()));
    let number_of = |symbol: Option<Symbol>| Some(scope.type_of(symbol?)?.index() as u64 + 1);
    let stack_numbers = Vec::from_iter(symbols.map(|it| number_of(it).unwrap_or(0)));
    let mut text = String::new();
    array("__STACKS", &stack_numbers, &mut text);
    output.raw(&text);
    let arms = types.iter().map(|&id| {
        let (number, stack) = (number(id.index() + 1), ident(&stack_name(id)));
        quote!(#number => _ = self.#stack.pop(),)
    });
    quote!(fn discard(&mut self, code: usize) { match __STACKS[code] as usize { #(#arms)* _ => {} } })
}
