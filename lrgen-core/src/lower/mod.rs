//! Lowers a grammar file to a [`Grammar`], in stages that each remove something:
//!
//! | Stage | Makes | What no longer exists afterwards |
//! |---|---|---|
//! | [`resolve`] | `Resolved` | unknown names, aliases, and declarations apart from their symbols |
//! | [`types`] | `Typed` | named symbols whose type is still to be inferred |
//! | [`instantiate`] | `Instantiated` | parameters, nested terms, unbound `$` references, `#Label`s |
//! | [`assemble`] | [`Ebnf`] | the file: nothing borrows its text or looks up a name |
//! | [`expand`] | [`Grammar`] | sugar: each option, list and group is plain rules |
//! | [`inline`] | [`Grammar`] | `%inline` rules, and most options and groups, as nonterminals |
//! | [`glr`] | [`Grammar`] | predicates without a type |
//! | [`useless`] | [`Grammar`] | useless rules among those that a nonterminal lists |
//!
//! Lowering goes on after an error in order to find others; what it then returns is not used.

mod assemble;
mod bind;
mod budget;
pub(crate) mod defines;
mod empty_repetitions;
mod expand;
mod glr;
mod idle_actions;
mod inline;
mod instantiate;
mod lexicon;
mod resolve;
mod scope;
mod symbols;
mod tags;
#[cfg(test)]
mod tests;
mod types;
mod useless;

use crate::diagnostic::report::Report;
use crate::ebnf::Ebnf;
use crate::grammar::{Defines, Grammar};
use crate::syntax::ast::File;
use budget::Budget;

pub(crate) fn lower(file: &File, defines: Defines, report: &mut Report) -> (Ebnf, Grammar) {
    let budget = &mut Budget::new(file.text);
    let resolved = resolve::resolve(file, &defines, budget, report);
    let typed = types::infer(resolved, budget, report);
    let instantiated = instantiate::instantiate(typed, budget, report);
    let (ebnf, shared) = assemble::assemble(instantiated, defines, budget, report);
    let grammar = expand::expand(&ebnf, shared);
    empty_repetitions::check(&ebnf, &grammar, budget, report);
    idle_actions::check(&grammar, report);
    let grammar = inline::inline(grammar, &ebnf, budget, report);
    let grammar = glr::lower(grammar, &ebnf, report);
    let grammar = useless::mark(grammar, report);
    (ebnf, grammar)
}
