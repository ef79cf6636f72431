//! The scanner: from a grammar's patterns to a minimal DFA.
//!
//! ```text
//! patterns -> syntax trees -> NFA -> alphabet -> DFA -> minimal DFA
//! ```
//!
//! The DFA reads characters, not bytes. Characters that no pattern tells apart form one class, so
//! `\p{XID_Continue}+` takes two states where UTF-8 would take hundreds, and no match can end
//! inside a character.

mod alphabet;
mod determinize;
mod faults;
mod limit;
mod minimize;
mod nfa;
mod overrun;
mod pattern_text;
mod scan;
mod syntax;

pub use alphabet::{Alphabet, ClassId};
pub use scan::{Lexeme, Scan};

use crate::define_id;
use crate::diagnostic::{Diagnostic, has_errors};
use crate::grammar::{Grammar, Lexicon, ModeId, PatternId};
use crate::index::IndexVec;
use limit::Limit;
use nfa::Nfa;

define_id! {
    /// A state of the scanner.
    pub StateId
}

/// A state of the scanner. From every state some match can be completed, except from the start
/// state of a mode that has no patterns.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct State {
    /// The pattern that wins if the match ends here.
    pub accept: Option<PatternId>,
    /// Where each class of characters leads, sorted by class. Any other class ends the match.
    pub transitions: Vec<(ClassId, StateId)>,
    /// Whether the scanner can read any amount of text from here without reaching a match. It then
    /// has to back up, and must remember that it failed in order to stay linear.
    pub overruns: bool,
}

impl State {
    /// Where a character of `class` leads.
    pub fn next(&self, class: ClassId) -> Option<StateId> {
        let found = self.transitions.binary_search_by_key(&class, |edge| edge.0);
        found.ok().map(|index| self.transitions[index].1)
    }
}

/// The minimal automaton that finds the longest match of a grammar's patterns.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Dfa {
    /// The classes of characters. No two lead to the same place from every state.
    pub alphabet: Alphabet,
    /// The states, in breadth-first order.
    pub states: IndexVec<StateId, State>,
    /// Where a match starts in each mode. No start state accepts.
    pub starts: IndexVec<ModeId, StateId>,
}

/// Builds the scanner of `grammar`, and adds what is wrong with its patterns to `diagnostics`.
///
/// Returns `None` if the grammar has no scanner, or if this step found an error.
pub fn build(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) -> Option<Dfa> {
    let lexicon = grammar.lexicon.as_ref()?;
    let mut found = Vec::new();
    let dfa = construct(grammar, lexicon, &mut found);
    faults::tokens_without_pattern(grammar, lexicon, &mut found);
    let dfa = dfa.filter(|_| !has_errors(&found));
    diagnostics.append(&mut found);
    dfa
}

fn construct(grammar: &Grammar, lexicon: &Lexicon, found: &mut Vec<Diagnostic>) -> Option<Dfa> {
    let mut limit = Limit::of(&grammar.settings);
    let nfa = Nfa::new(lexicon, &limit, found)?;
    match determinize::determinize(&nfa, lexicon, &mut limit) {
        Ok((dfa, records)) => {
            faults::patterns_that_never_win(grammar, lexicon, &records, found);
            let mut dfa = minimize::minimize(&dfa);
            overrun::mark(&mut dfa.states);
            Some(dfa)
        }
        Err(culprit) => {
            found.push(limit.exceeded_by(faults::body_span(&lexicon.patterns[culprit])));
            None
        }
    }
}
