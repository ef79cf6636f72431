//! Tries a token out without running actions or changing the stack: lookahead correction, from
//! Denny's dissertation (2010).
//!
//! A try can reduce all the way down a deep stack, and so can the next one, which would make errors
//! and fallbacks cost quadratic time. Each try therefore leaves its verdict at the depths it passed.
//! Invariant: a verdict at depth `d` depends only on the states below `d`, and goes when one changes.

use super::super::heap::BTreeMap;
use super::Vec;
use super::grammar::{END, ERROR, Move, Tables, next_move};
use super::stack::{Position, Stack};

/// Verdicts are kept about this many states apart.
const STRIDE: usize = 64;

/// A depth, the code on top, and a token.
type Attempt = (usize, usize, usize);

#[derive(Default)]
pub(super) struct Probe {
    /// The states that the try has pushed, above the shared ones.
    overlay: Vec<usize>,
    passed: Vec<Attempt>,
    verdicts: BTreeMap<Attempt, bool>,
}

impl Probe {
    /// Forgets what the stack's changes have outdated.
    #[inline]
    pub(super) fn catch_up(&mut self, stack: &mut Stack) {
        if !self.verdicts.is_empty() {
            self.forget_above(stack.unchanged);
        }
        stack.unchanged = usize::MAX;
    }

    fn forget_above(&mut self, depth: usize) {
        while let Some(last) = self
            .verdicts
            .last_entry()
            .filter(|last| last.key().0 > depth)
        {
            last.remove();
        }
    }

    #[inline]
    pub(super) fn forget(&mut self) {
        // Clearing even an empty map takes a call.
        if !self.verdicts.is_empty() {
            self.verdicts.clear();
        }
    }

    /// Whether `token` would be shifted, or accepted on.
    #[inline]
    pub(super) fn admits<T: Tables>(&mut self, stack: &Stack, at: Position, token: usize) -> bool {
        let Position { mut depth, mut top } = at;
        self.overlay.clear();
        let verdict = loop {
            let step = match next_move::<T>(top, token) {
                Move::Reduce(step) => step,
                Move::Shift(_) | Move::Accept => break true,
                Move::Refuse => break false,
            };
            let stretch = depth / STRIDE;
            match T::length(step).checked_sub(1) {
                None => self.overlay.push(top),
                Some(beneath) => {
                    depth -= beneath.saturating_sub(self.overlay.len());
                    self.overlay
                        .truncate(self.overlay.len().saturating_sub(beneath));
                }
            }
            top = T::goto(
                self.overlay
                    .last()
                    .copied()
                    .unwrap_or_else(|| stack.state(depth)),
                step,
            );
            if depth / STRIDE != stretch {
                if let Some(verdict) = self.recall((depth, top, token)) {
                    break verdict;
                }
            }
        };
        if !self.passed.is_empty() {
            self.remember(verdict);
        }
        verdict
    }

    fn recall(&mut self, attempt: Attempt) -> Option<bool> {
        self.passed.push(attempt);
        self.verdicts.get(&attempt).copied()
    }

    fn remember(&mut self, verdict: bool) {
        // Short tries are the rule, and are not worth an entry.
        if self.passed.len() > 1 {
            self.verdicts
                .extend(self.passed.iter().map(|&attempt| (attempt, verdict)));
        }
        self.passed.clear();
    }

    /// The display names of the tokens that could come next, with the end of input last.
    #[cold]
    pub(super) fn expected<T: Tables>(&mut self, stack: &Stack, at: Position) -> Vec<&'static str> {
        let mut names = Vec::new();
        for token in (ERROR + 1..T::TOKEN_NAMES.len()).chain([END]) {
            if self.admits::<T>(stack, at, token) {
                names.push(T::TOKEN_NAMES[token]);
            }
        }
        names
    }
}
