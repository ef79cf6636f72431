//! The scanner: from a grammar's patterns to a minimal DFA.
//!
//! ```text
//! patterns -> syntax trees -> NFA -> alphabet -> DFA -> minimal DFA
//! ```
//!
//! The DFA reads characters, not bytes. Characters that no pattern tells apart form one class, so
//! `\p{XID_Continue}+` takes two states where UTF-8 would take hundreds, and no match can end
//! inside a character.
//!
//! Context is not compiled into the transitions. Where a match depends on an anchor or a lookahead,
//! the DFA has a state that [tests](Test) it, and each lookahead is a small automaton of its own among
//! the same states.

mod alphabet;
mod condition;
mod determinize;
mod faults;
mod limit;
mod minimize;
mod nfa;
mod overrun;
mod pattern_text;
mod quotes;
mod scan;
mod syntax;
mod unfinished;
mod units;

pub use alphabet::{Alphabet, ClassId};
pub use condition::{Condition, LookaheadId};
pub use scan::{Lexeme, Scan};

use crate::define_id;
use crate::diagnostic::{Diagnostic, has_errors};
use crate::grammar::{Grammar, Lexicon, ModeId, PatternId};
use crate::index::IndexVec;
use limit::Limit;
use nfa::Nfa;
use units::Units;

define_id! {
    /// A state of the scanner.
    pub StateId
}

/// A choice between two states, which reads nothing.
#[derive(Clone, Copy, Debug)]
pub struct Test {
    /// What decides.
    pub condition: Condition,
    /// Where to go if it holds.
    pub holds: StateId,
    /// Where to go if it does not.
    pub fails: StateId,
}

/// A state of the scanner. If no pattern has context, some match can be completed from every state,
/// except from the start state of a mode that has no patterns.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct State {
    /// The pattern that wins if the match ends here, of those that do not end in `(?=…)`.
    pub accept: Option<PatternId>,
    /// The patterns that match here and end in a `(?=…)`, which is known to hold. What that matches
    /// counts towards their length.
    pub trailing: Vec<(PatternId, LookaheadId)>,
    /// If it is a test, it has no transitions and accepts nothing.
    pub test: Option<Test>,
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
    /// Where the match of each lookahead starts. Its states are no tests of other lookaheads.
    pub lookaheads: IndexVec<LookaheadId, StateId>,
    /// The `<<EOF>>` pattern of each mode.
    pub at_end: IndexVec<ModeId, Option<PatternId>>,
    /// Of two matches that count as equally long, the one whose pattern has the lower rank wins.
    pub ranks: IndexVec<PatternId, usize>,
}

impl Dfa {
    /// Whether any pattern has an anchor or a lookahead.
    pub fn has_context(&self) -> bool {
        self.states.iter().any(|state| state.test.is_some())
    }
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
    let units = match grammar.settings.defines.scans_bytes {
        true => Units::Bytes,
        false => Units::Characters,
    };
    let nfa = Nfa::new(lexicon, units, &limit, found)?;
    match determinize::determinize(&nfa, lexicon, &mut limit) {
        Ok((dfa, records)) => {
            faults::patterns_that_never_win(grammar, lexicon, &records, found);
            let mut dfa = minimize::minimize(&dfa);
            overrun::mark(&mut dfa.states);
            Some(dfa)
        }
        Err(culprit) => {
            found.push(limit.exceeded_by(lexicon.patterns[culprit].body_span()));
            None
        }
    }
}
