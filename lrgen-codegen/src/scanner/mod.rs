//! The generated scanner: the DFA as tables and as code, and the token that each match makes.

mod direct;
mod layout;
mod likeness;
mod matches;
mod steps;
mod tables;

use lrgen_core::scanner::Dfa;
use quote::quote;

use crate::output::{Output, tokens};
use crate::scope::Scope;
pub(crate) use matches::{Matches, spelling_for_fallback, switch_text};

/// Implements the runtime's `Lexicon` for `__Values`.
pub(crate) fn emit(scope: &Scope<'_>, dfa: &Dfa, matches: &Matches, output: &mut Output) {
    let (held, all) = (
        scope.parser_lifetimes(),
        scope.parser_lifetimes().with_input(),
    );
    let mut arrays = String::new();
    let (number, tables) = tables::emit(dfa, &mut arrays);
    let (next, fall_back) = (&matches.next, &matches.fall_back);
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
    let (number, body) = (tokens(number), direct::body(dfa, matches.lexicon));
    output.items(quote! {
        #[inline(always)]
        fn __scan(text: &str, mut at: usize, mode: usize) -> __rt::Option<(usize, usize)> { #body }

        const __SCANNER: &__rt::scan::Tables<#number> = &#tables;
    });
    output.raw(&arrays);
}
