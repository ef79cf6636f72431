//! The `Token` enum.

use std::fmt::Write;

use lrgen_core::grammar::{Symbol, TokenId};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::arrays::strings;
use super::bounds::bounded;
use super::output::{Output, ident, number, quoted};
use crate::rust::lexed::tokens;
use crate::semantics::scope::Scope;
use crate::semantics::types::TypeId;

/// A token that a scanner can produce.
pub(crate) struct Variant {
    pub(crate) id: TokenId,
    pub(crate) name: Ident,
    pub(crate) value: Option<TypeId>,
}

pub(crate) fn variants(scope: &Scope<'_>) -> Vec<Variant> {
    let variant = |(id, name): (TokenId, &Option<String>)| {
        Some(Variant {
            id,
            name: ident(name.as_ref()?),
            value: scope.type_of(Symbol::Token(id)),
        })
    };
    scope.variants.entries().filter_map(variant).collect()
}

/// What stands before `::` in the path of a token's variant. The user's own enum is named through an
/// alias, since its type may have generic arguments.
pub(crate) fn path(scope: &Scope<'_>) -> &'static str {
    match scope.outside_token {
        Some(_) => "__Token",
        None => "Token",
    }
}

/// The type of the parser's tokens, as signatures spell it.
pub(crate) fn token_type(scope: &Scope<'_>) -> TokenStream {
    let generics = scope.token_generics();
    match scope.outside_token {
        Some(_) => scope.types.tokens(scope.outside_token),
        None => quote!(Token #generics),
    }
}

fn declared_generics(scope: &Scope<'_>) -> TokenStream {
    tokens(&scope.token_generics().declaration())
}

/// An expression for the index of `token`'s variant, which is the token's number less 2. LLVM turns
/// a `match` that gives the index into a read of the discriminant. One that gave the number itself
/// could stay a jump table.
pub(super) fn position(scope: &Scope<'_>, variants: &[Variant]) -> TokenStream {
    if scope.outside_token.is_none()
        && !variants.is_empty()
        && variants.iter().all(|variant| variant.value.is_none())
    {
        return quote!(*token as usize);
    }
    let path = ident(path(scope));
    let arms = variants
        .iter()
        .enumerate()
        .map(|(position, Variant { name, .. })| {
            let position = number(position);
            quote!(#path::#name { .. } => #position,)
        });
    let unknown = number(variants.len());
    let rest = scope.outside_token.map(|_| quote!(_ => #unknown,));
    quote!(match *token { #(#arms)* #rest })
}

pub(super) fn emit(scope: &Scope<'_>, output: &mut Output) {
    let (generics, token) = (declared_generics(scope), token_type(scope));
    if scope.outside_token.is_some() {
        return output.items(quote!(type __Token #generics = #token;));
    }
    let variants = variants(scope);
    let is_plain = variants.iter().all(|variant| variant.value.is_none());
    output.item(&declaration(scope, &variants, is_plain));
    output.item(&from_name(scope, &variants));
    let position = position(scope, &variants);
    output.items(quote! {
        impl #generics #token {
            /// The token as the grammar spells it, such as `NUM` or `'+'`.
            pub fn name(&self) -> &'static str { __TOKEN_SPELLINGS[Self::__position(self)] }

            #[inline]
            fn __position(token: &Self) -> usize { #position }
        }
    });
    output.items(debug(scope, &variants));
    if !is_plain {
        output.items(conditional_traits(scope, &variants));
    }
    output.raw(&names(scope, &variants));
}

/// The arrays of each variant's name in the grammar, and in Rust.
fn names(scope: &Scope<'_>, variants: &[Variant]) -> String {
    let spelling = |variant: &Variant| scope.grammar.tokens[variant.id].name.clone();
    let name = |variant: &Variant| variant.name.to_string().replace("r#", "");
    let mut text = String::new();
    strings(
        "__TOKEN_SPELLINGS",
        variants.iter().map(spelling),
        &mut text,
    );
    strings("__TOKEN_VARIANTS", variants.iter().map(name), &mut text);
    text
}

fn declaration(scope: &Scope<'_>, variants: &[Variant], is_plain: bool) -> String {
    let mut text = String::from("/// A token of the grammar, with its value if it has one.\n");
    if is_plain {
        text.push_str("#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]\n");
    }
    _ = writeln!(
        text,
        "pub enum Token{} {{",
        scope.token_generics().declaration()
    );
    for Variant { id, name, value } in variants {
        let spelling = quoted(&scope.grammar.tokens[*id].name);
        let field = value.map(|value| format!("({})", scope.types.text(Some(value))));
        _ = writeln!(
            text,
            "    /// {spelling}\n    {name}{},",
            field.unwrap_or_default()
        );
    }
    text + "}\n"
}

fn from_name(scope: &Scope<'_>, variants: &[Variant]) -> String {
    let mut arms = String::new();
    for Variant { id, name, .. } in variants.iter().filter(|variant| variant.value.is_none()) {
        let token = &scope.grammar.tokens[*id];
        let quoted = token.alias.as_ref().map(|alias| format!("{alias:?}"));
        let alias = quoted
            .filter(|quoted| *quoted != token.name)
            .map(|quoted| format!(" | {quoted:?}"));
        _ = writeln!(
            arms,
            "            {:?}{} => Self::{name},",
            token.name,
            alias.unwrap_or_default()
        );
    }
    let generics = scope.token_generics();
    let declared = generics.declaration();
    format!(
        "impl{declared} Token{generics} {{
    /// The token without a value that the grammar spells so: by name, literal or quoted alias.
    #[inline]
    pub fn from_name(name: &str) -> ::core::option::Option<Self> {{
        __rt::Some(match name {{
{arms}            _ => return __rt::None,
        }})
    }}
}}
"
    )
}

/// A `where` clause that holds if every token's value has `bound`.
fn if_values_have(scope: &Scope<'_>, variants: &[Variant], bound: &TokenStream) -> TokenStream {
    let values = variants.iter().filter_map(|it| it.value).collect();
    let types = (bounded(&scope.types, &values).into_iter())
        .map(|it| tokens(&format!("for{} {}", it.binder, it.text)));
    quote!(where #(#types: #bound),*)
}

fn valued(variants: &[Variant]) -> Vec<&Ident> {
    variants
        .iter()
        .filter(|variant| variant.value.is_some())
        .map(|variant| &variant.name)
        .collect()
}

fn debug(scope: &Scope<'_>, variants: &[Variant]) -> TokenStream {
    let (generics, token, valued) = (
        declared_generics(scope),
        token_type(scope),
        valued(variants),
    );
    let condition = if_values_have(scope, variants, &quote!(::core::fmt::Debug));
    quote! {
        impl #generics ::core::fmt::Debug for #token #condition {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                let mut tuple = f.debug_tuple(__TOKEN_VARIANTS[Self::__position(self)]);
                match self { #(Self::#valued(value) => { tuple.field(value); })* _ => {} }
                tuple.finish()
            }
        }
    }
}

/// The traits that `Token` has exactly when its values have them.
fn conditional_traits(scope: &Scope<'_>, variants: &[Variant]) -> TokenStream {
    let (generics, token, valued) = (
        declared_generics(scope),
        token_type(scope),
        valued(variants),
    );
    let plain = variants
        .iter()
        .filter(|variant| variant.value.is_none())
        .map(|variant| &variant.name);
    let header = |bound: TokenStream| {
        let condition = if_values_have(scope, variants, &bound);
        quote!(impl #generics #bound for #token #condition)
    };
    let [clone, copy, partial_eq, eq] = [
        quote!(::core::clone::Clone),
        quote!(::core::marker::Copy),
        quote!(::core::cmp::PartialEq),
        quote!(::core::cmp::Eq),
    ]
    .map(header);
    quote! {
        #clone {
            #[inline]
            fn clone(&self) -> Self {
                match self {
                    #(Self::#valued(value) => Self::#valued(::core::clone::Clone::clone(value)),)*
                    #(Self::#plain => Self::#plain,)*
                }
            }
        }
        #copy {}
        #partial_eq {
            #[inline]
            fn eq(&self, other: &Self) -> bool {
                match (self, other) {
                    #((Self::#valued(left), Self::#valued(right)) => left == right,)*
                    _ => Self::__position(self) == Self::__position(other),
                }
            }
        }
        #eq {}
    }
}
