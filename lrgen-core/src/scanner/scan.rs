//! The plain scanner, which follows the DFA with no optimisation. Generated scanners are tested
//! against it.

use rustc_hash::FxHashSet;

use super::{Dfa, StateId};
use crate::diagnostic::Span;
use crate::grammar::{Grammar, ModeId, ModeSwitch, PatternId, TokenId};

/// What the scanner makes of a stretch of text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lexeme {
    /// A token.
    Token(TokenId),
    /// Text that `%skip` matches.
    Skipped,
    /// One character at which no pattern matches. Scanning goes on after it.
    Unmatched,
    /// The text ended in this pushed mode. The span is that of the match that pushed it.
    Unclosed(ModeId),
}

/// The lexemes of a text, each with its bytes. Actions do not run, so only patterns switch modes.
#[derive(Clone, Debug)]
pub struct Scan<'a> {
    dfa: &'a Dfa,
    grammar: &'a Grammar,
    text: &'a str,
    position: usize,
    mode: ModeId,
    /// The modes to return to, each with the match that left it.
    suspended: Vec<(ModeId, Span)>,
    /// The states and positions that earlier attempts went through. One that lies beyond the end of
    /// its match led to no further match, so a later attempt can stop there.
    visited: FxHashSet<(StateId, usize)>,
    /// How far any match has read.
    frontier: usize,
    steps: usize,
}

impl Dfa {
    /// Scans `text` in linear time. `grammar` is the one that the automaton was built from.
    pub fn scan<'a>(&'a self, grammar: &'a Grammar, text: &'a str) -> Scan<'a> {
        Scan {
            dfa: self,
            grammar,
            text,
            position: 0,
            mode: ModeId::INITIAL,
            suspended: Vec::new(),
            visited: FxHashSet::default(),
            frontier: 0,
            steps: 0,
        }
    }
}

impl Scan<'_> {
    /// How many characters have been read, counting each time that one was read again.
    pub fn steps(&self) -> usize {
        self.steps
    }

    fn longest_match(&mut self) -> Option<(PatternId, usize)> {
        if self.position >= self.frontier && !self.visited.is_empty() {
            self.visited = FxHashSet::default();
        }
        let states = &self.dfa.states;
        let (mut state, mut end) = (self.dfa.starts[self.mode], self.position);
        let mut longest = None;
        for c in self.text[self.position..].chars() {
            self.steps += 1;
            let Some(next) = states[state].next(self.dfa.alphabet.class(c)) else {
                break;
            };
            (state, end) = (next, end + c.len_utf8());
            if let Some(pattern) = states[state].accept {
                longest = Some((pattern, end));
            } else if states[state].overruns && !self.visited.insert((state, end)) {
                break;
            }
        }
        self.frontier = self.frontier.max(end);
        longest
    }

    fn switch(&mut self, switch: ModeSwitch, span: Span) {
        self.mode = match switch {
            ModeSwitch::Push(mode) => {
                self.suspended.push((self.mode, span));
                mode
            }
            ModeSwitch::Pop => self.suspended.pop().map_or(self.mode, |(mode, _)| mode),
            ModeSwitch::Switch(mode) => mode,
        };
    }
}

impl Iterator for Scan<'_> {
    type Item = (Lexeme, Span);

    fn next(&mut self) -> Option<Self::Item> {
        let start = self.position;
        let Some(first) = self.text[start..].chars().next() else {
            let (_, opener) = self.suspended.pop()?;
            self.suspended.clear();
            return Some((Lexeme::Unclosed(self.mode), opener));
        };
        let Some((pattern, end)) = self.longest_match() else {
            self.position += first.len_utf8();
            return Some((Lexeme::Unmatched, Span::new(start, self.position)));
        };
        self.position = end;
        let span = Span::new(start, end);
        let pattern = &self.grammar.lexicon.as_ref()?.patterns[pattern];
        if let Some(switch) = pattern.switch {
            self.switch(switch, span);
        }
        Some((pattern.token.map_or(Lexeme::Skipped, Lexeme::Token), span))
    }
}
