//! The generated scanner: the DFA as tables and as code, and the token that each match makes.

mod direct;
mod layout;
mod matches;
mod plan;
mod similarity;
mod tables;

use lrgen_core::scanner::Dfa;
use quote::quote;

use super::output::Output;
use crate::rust::lexed::tokens;
use crate::semantics::Semantics;

/// Implements the runtime's `Lexicon` for `__Values`, with `dfa` as the automaton of its patterns.
pub(crate) fn emit(semantics: &Semantics<'_>, dfa: &Dfa, output: &mut Output) {
    let scope = &semantics.scope;
    let lexicon = scope
        .grammar
        .lexicon
        .as_ref()
        .expect("a DFA is made from patterns");
    let held = scope.parser_generics();
    let all = held.with_input().declaration();
    let mut arrays = String::new();
    let (number, tables) = tables::emit(dfa, &mut arrays);
    let next = matches::next(semantics, lexicon);
    let fall_back = matches::fall_back_from(semantics, lexicon);
    output.item(&format!(
        "impl{all} __rt::scan::Lexicon<'input> for __Values{held} {{
    type Number = {number};
    const TABLES: &'static __rt::scan::Tables<{number}> = __SCANNER;
    #[inline(always)]
    fn direct(text: &str, at: usize, mode: usize) -> __rt::Option<(usize, usize)> {{
        __scan(text, at, mode)
    }}
{next}{fall_back}}}\n"
    ));
    let (number, body) = (tokens(number), direct::body(dfa, lexicon));
    output.items(quote! {
        #[inline(always)]
        fn __scan(text: &str, mut at: usize, mode: usize) -> __rt::Option<(usize, usize)> { #body }

        const __SCANNER: &__rt::scan::Tables<#number> = &#tables;
    });
    output.raw(&arrays);
}
