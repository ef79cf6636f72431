//! The plain scanner, which follows the DFA with no optimisation. Generated scanners are tested
//! against it.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::{Condition, Dfa, StateId};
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

/// A match. The fields are in the order in which they decide which of two is better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Match {
    /// Where it ends together with what its `(?=…)` matches.
    reach: usize,
    rank: Reverse<usize>,
    end: usize,
    pattern: PatternId,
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
    /// The `<<EOF>>` patterns that have matched.
    ended: Vec<PatternId>,
    has_context: bool,
    /// The best match from each state and position that an earlier search went through. A later
    /// search that comes to one of them need not read on.
    known: FxHashMap<(StateId, usize), Option<Match>>,
    /// How far any match has read.
    frontier: usize,
    steps: usize,
}

impl Dfa {
    /// Scans `text` in linear time. `grammar` is the one that the automaton was built from.
    ///
    /// Under `scanner.input bytes`, each character of `text` stands for the byte with its number, as
    /// in Latin-1.
    pub fn scan<'a>(&'a self, grammar: &'a Grammar, text: &'a str) -> Scan<'a> {
        Scan {
            dfa: self,
            grammar,
            text,
            position: 0,
            mode: ModeId::INITIAL,
            suspended: Vec::new(),
            ended: Vec::new(),
            has_context: self.has_context(),
            known: FxHashMap::default(),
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

    /// The state and the position at which the search from `at` can read no further.
    pub fn dead_end(&mut self, mut at: usize) -> (StateId, usize) {
        let (dfa, mut id) = (self.dfa, self.dfa.starts[self.mode]);
        loop {
            id = self.after_tests(id, at);
            let next = |c: char| {
                Some((
                    dfa.states[id].next(dfa.alphabet.class(c))?,
                    at + c.len_utf8(),
                ))
            };
            match self.text[at..].chars().next().and_then(next) {
                Some(next) => (id, at) = next,
                None => return (id, at),
            }
        }
    }

    fn after_tests(&mut self, mut id: StateId, at: usize) -> StateId {
        while let Some(test) = self.dfa.states[id].test {
            let holds = self.holds(test.condition, at);
            id = if holds { test.holds } else { test.fails };
        }
        id
    }

    fn longest_match(&mut self) -> Option<(PatternId, usize)> {
        if self.position >= self.frontier && !self.known.is_empty() {
            self.known = FxHashMap::default();
        }
        let best = self.search(self.dfa.starts[self.mode], self.position)?;
        Some((best.pattern, best.end))
    }

    /// The best match that goes through the state `id` at the position `at`.
    fn search(&mut self, mut id: StateId, mut at: usize) -> Option<Match> {
        let (dfa, start) = (self.dfa, at);
        // The places to remember, each with the best match between the place before it and itself.
        let (mut trail, mut best) = (Vec::new(), None);
        loop {
            if at > start && (self.has_context || dfa.states[id].overruns) {
                if let Some(&known) = self.known.get(&(id, at)) {
                    best = best.max(known);
                    break;
                }
                trail.push(((id, at), best.take()));
            }
            id = self.after_tests(id, at);
            best = best.max(self.best_ending_at(id, at));
            let Some(c) = self.text[at..].chars().next() else {
                break;
            };
            self.steps += 1;
            let Some(next) = dfa.states[id].next(dfa.alphabet.class(c)) else {
                break;
            };
            (id, at) = (next, at + c.len_utf8());
        }
        self.frontier = self.frontier.max(at);
        for (place, earlier) in trail.into_iter().rev() {
            self.known.insert(place, best);
            best = best.max(earlier);
        }
        best
    }

    fn best_ending_at(&mut self, id: StateId, end: usize) -> Option<Match> {
        let dfa = self.dfa;
        let reaching = |pattern, reach| Match {
            reach,
            rank: Reverse(dfa.ranks[pattern]),
            end,
            pattern,
        };
        let mut best = dfa.states[id].accept.map(|pattern| reaching(pattern, end));
        for &(pattern, lookahead) in &dfa.states[id].trailing {
            let context = self.search(dfa.lookaheads[lookahead], end);
            best = best.max(context.map(|context| reaching(pattern, context.end)));
        }
        best
    }

    fn holds(&mut self, condition: Condition, at: usize) -> bool {
        let (before, after) = self.text.split_at(at);
        match condition {
            Condition::TextStart => before.is_empty(),
            Condition::LineStart => before.is_empty() || before.ends_with('\n'),
            Condition::TextEnd => after.is_empty(),
            Condition::LineEnd => after.is_empty() || after.starts_with('\n'),
            Condition::Ahead(id) => self.search(self.dfa.lookaheads[id], at).is_some(),
        }
    }

    /// At the end of the text, a mode's `<<EOF>>` pattern matches once. A pushed mode that has none is
    /// unclosed.
    fn at_end(&mut self) -> Option<(Lexeme, Span)> {
        let Some(pattern) = self.dfa.at_end[self.mode] else {
            let (_, opener) = self.suspended.pop()?;
            self.suspended.clear();
            return Some((Lexeme::Unclosed(self.mode), opener));
        };
        if self.ended.contains(&pattern) {
            return None;
        }
        self.ended.push(pattern);
        self.take(pattern, self.position)
    }

    fn take(&mut self, pattern: PatternId, end: usize) -> Option<(Lexeme, Span)> {
        let span = Span::new(std::mem::replace(&mut self.position, end), end);
        let pattern = &self.grammar.lexicon.as_ref()?.patterns[pattern];
        if let Some(switch) = pattern.switch {
            self.switch(switch, span);
        }
        Some((pattern.token.map_or(Lexeme::Skipped, Lexeme::Token), span))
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
            return self.at_end();
        };
        let Some((pattern, end)) = self.longest_match() else {
            self.position += first.len_utf8();
            return Some((Lexeme::Unmatched, Span::new(start, self.position)));
        };
        self.take(pattern, end)
    }
}
