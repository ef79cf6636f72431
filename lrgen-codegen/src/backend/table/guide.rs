//! The tables that explain a syntax error, by the codes that the machine has on its stack.

use lrgen_core::table::{StateId, Table};
use proc_macro2::TokenStream;
use quote::quote;

use super::packing::{CodeId, Numbering};
use crate::emit;
use crate::emit::output::Output;
use crate::messages::{GuideTables, Messages};

/// Writes `__GUIDE`, and returns the items of the runtime's `Tables` that use it.
pub(super) fn emit(
    messages: &Messages<'_>,
    table: &Table,
    numbering: &Numbering,
    output: &mut Output,
) -> Option<TokenStream> {
    // A code that skips a chain shifts each token on behalf of one of the chain's states.
    let roles_of = |code: CodeId| {
        let own = |&state: &StateId| {
            let roles = messages.roles[state].iter().copied();
            roles.filter(move |&(token, _)| numbering.shifter(table, code, token) == state)
        };
        Vec::from_iter(numbering.chain(code).iter().flat_map(own))
    };
    let roles = Vec::from_iter(numbering.states.ids().map(roles_of));
    let brackets = numbering.states.iter().map(|&it| messages.brackets[it]);
    let tables = GuideTables::new(messages, roles.iter().map(Vec::as_slice).zip(brackets));
    let has_brackets = (!tables.brackets.is_empty()).then(|| {
        quote!(
            const BRACKETS: bool = true;
        )
    });
    emit::guide::emit(&tables, output).then(|| {
        quote! {
            #has_brackets
            fn explain(refusal: &__rt::guide::Refusal<'_, 'static>) -> __rt::guide::Explanation<'static> {
                __GUIDE.explain(refusal)
            }
        }
    })
}
