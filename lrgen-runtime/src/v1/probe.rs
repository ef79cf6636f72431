//! Finds out whether a token could come next, by simulating the reductions that it would cause. No
//! action runs and the stack is not changed. This is lookahead correction (LAC), from Denny's
//! dissertation (2010).
//!
//! With a right-recursive list, a simulation can reduce all the way down a deep stack. If every error
//! or fallback did that again, the parse would take quadratic time. So a long simulation caches its
//! verdict at waypoints on the way down, and a later one stops at the first waypoint that has one.
//!
//! Invariant: a verdict cached at depth `d` depends only on the states below `d`, and is dropped when
//! one of those changes.

use super::super::heap::BTreeMap;
use super::Vec;
use super::grammar::{END, ERROR, Move, Tables, next_move};
use super::guide::Landing;
use super::stack::{Position, Stack};

/// How many states lie between two waypoints, roughly.
const STRIDE: usize = 64;

/// A point in a simulation: the depth of the stack, the code on top, and the token. The depth comes
/// first, so that the verdicts above a depth are the last in the map.
type Waypoint = (usize, usize, usize);

/// If the token is shifted: the code that shifts it, the depth of the stack then, and how many symbols
/// the reductions have left as they were.
type Verdict = Option<(usize, usize, usize)>;

#[derive(Default)]
pub(super) struct Probe {
    /// The states that the simulation has pushed, which lie above those of the real stack.
    overlay: Vec<usize>,
    /// The waypoints that the current simulation has passed.
    passed: Vec<Waypoint>,
    verdicts: BTreeMap<Waypoint, Verdict>,
}

impl Probe {
    /// Drops the verdicts that depend on states which have changed since the last call.
    #[inline]
    pub(super) fn drop_stale_verdicts(&mut self, stack: &mut Stack) {
        if !self.verdicts.is_empty() {
            self.forget_above(stack.unchanged_below);
        }
        stack.unchanged_below = usize::MAX;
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
        // This runs for every parse, and the test is cheaper than clearing an empty map.
        if !self.verdicts.is_empty() {
            self.verdicts.clear();
        }
    }

    /// Whether `token` would be shifted, or accepted on.
    #[inline]
    pub(super) fn admits<T: Tables>(&mut self, stack: &Stack, at: Position, token: usize) -> bool {
        self.simulate::<T>(stack, at, token).is_some()
    }

    #[inline]
    fn simulate<T: Tables>(&mut self, stack: &Stack, at: Position, token: usize) -> Verdict {
        let (Position { mut depth, mut top }, mut kept) = (at, at.depth);
        self.overlay.clear();
        let verdict = loop {
            let step = match next_move::<T>(top, token) {
                Move::Reduce(step) => step,
                Move::Shift(_) | Move::Accept => {
                    break Some((top, depth + self.overlay.len(), kept));
                }
                Move::Error => {
                    let height = depth + self.overlay.len();
                    let stacked = |at: usize| match at.checked_sub(depth) {
                        Some(above) => self.overlay.get(above).copied().unwrap_or(top),
                        None => stack.state(at + 1),
                    };
                    break T::admits_by_splitting(&stacked, height, token)
                        .then_some((top, height, kept));
                }
            };
            let block = depth / STRIDE;
            match T::length(step).checked_sub(1) {
                None => self.overlay.push(top),
                Some(beneath) => {
                    depth -= beneath.saturating_sub(self.overlay.len());
                    self.overlay
                        .truncate(self.overlay.len().saturating_sub(beneath));
                }
            }
            kept = kept.min(depth + self.overlay.len() - 1);
            top = T::goto(
                self.overlay
                    .last()
                    .copied()
                    .unwrap_or_else(|| stack.state(depth)),
                step,
            );
            if depth / STRIDE != block {
                if let Some(verdict) = self.pass_waypoint((depth, top, token)) {
                    break verdict;
                }
            }
        };
        if !self.passed.is_empty() {
            self.remember(verdict);
        }
        verdict
    }

    /// Notes that the simulation has come here, and returns the cached verdict if there is one.
    fn pass_waypoint(&mut self, waypoint: Waypoint) -> Option<Verdict> {
        self.passed.push(waypoint);
        self.verdicts.get(&waypoint).copied()
    }

    /// Caches `verdict` at each waypoint that was passed.
    fn remember(&mut self, verdict: Verdict) {
        // Most simulations are short, and cost less to repeat than to cache.
        if self.passed.len() > 1 {
            self.verdicts
                .extend(self.passed.iter().map(|&waypoint| (waypoint, verdict)));
        }
        self.passed.clear();
    }

    /// The tokens that could come next, with the end of input last.
    #[cold]
    pub(super) fn expected<T: Tables>(
        &mut self,
        stack: &Stack,
        at: Position,
    ) -> Vec<Landing<'static>> {
        let mut landings = Vec::new();
        for token in (ERROR + 1..T::TOKEN_NAMES.len()).chain([END]) {
            if let Some((state, depth, kept)) = self.simulate::<T>(stack, at, token) {
                let name = T::TOKEN_NAMES[token];
                landings.push(Landing {
                    token,
                    name,
                    state,
                    depth,
                    kept,
                });
            }
        }
        landings
    }
}
