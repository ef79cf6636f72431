//! The many stacks of a search, stored as one tree so that they share their lower states.
//!
//! Each cell holds a state and points to the cell below it. The machine's own stack is the trunk. Its
//! states are copied into cells only as reductions reach down to them, so a search over a deep stack
//! does not start by copying all of it.
//!
//! Invariant: no two cells stand for the same stack, so stacks are equal exactly if their
//! [`StackRef`]s are.

use core::marker::PhantomData;
use core::num::NonZeroU32;

use super::super::Vec;
use super::super::grammar::{END, Move, Tables, next_move};
use super::super::stack::{Position, Stack};
use super::Repairs;

/// What a new cell costs in steps, so that the limit on steps bounds memory too.
const CELL_COST: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
struct CellId(NonZeroU32);

/// A state, and through `below` all that lies beneath it.
struct Cell {
    code: u32,
    depth: u32,
    /// `None` at the lowest cell that is copied from the machine so far.
    below: Option<CellId>,
    /// The cells right above this one form a digital search tree on the bits of their codes. This is
    /// its root.
    first_above: Option<CellId>,
    /// This cell's two children in the search tree of the cell below.
    beside: [Option<CellId>; 2],
    /// A bit for each place in the input that the search has reached with this stack.
    visits: u64,
}

/// A stack: its top code, and the cell for all that lies beneath.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct StackRef {
    beneath: CellId,
    top: usize,
}

/// What comes of giving a stack a token.
#[derive(Clone, Copy)]
pub(super) enum Outcome {
    Shifted(StackRef),
    /// The input is accepted, or the token fits but the search cannot see past it, as when an action
    /// may change the scanner's mode. Either counts as success.
    Fits,
    Refused,
}

pub(super) struct Stacks<'m, V> {
    stack: &'m Stack,
    cells: Vec<Cell>,
    /// The machine's stack.
    pub(super) base: StackRef,
    /// How many steps were taken.
    pub(super) steps: usize,
    steps_per_token: usize,
    grammar: PhantomData<V>,
}

impl<'m, V: Repairs<Tables = T>, T: Tables> Stacks<'m, V> {
    /// `stack` as it stands `at`. A token that takes more than `steps_per_token` is given up.
    pub(super) fn new(stack: &'m Stack, at: Position, steps_per_token: usize) -> Self {
        let mut stacks = Self {
            stack,
            cells: Vec::new(),
            base: StackRef {
                beneath: CellId(NonZeroU32::MIN),
                top: at.top,
            },
            steps: 0,
            steps_per_token,
            grammar: PhantomData,
        };
        stacks.copy(at.depth, None);
        stacks
    }

    fn cell(&mut self, id: CellId) -> &mut Cell {
        &mut self.cells[id.0.get() as usize - 1]
    }

    fn add(&mut self, cell: Cell) -> CellId {
        let id = CellId(NonZeroU32::MIN.saturating_add(self.cells.len() as u32));
        self.cells.push(cell);
        id
    }

    /// Adds the cell that stands for the lowest `depth` states of the machine's stack.
    fn copy(&mut self, depth: usize, first_above: Option<CellId>) -> CellId {
        self.add(Cell {
            code: if depth == 0 {
                0
            } else {
                self.stack.state(depth) as u32
            },
            depth: depth as u32,
            below: None,
            first_above,
            beside: [None; 2],
            visits: 0,
        })
    }

    #[inline]
    fn below(&mut self, id: CellId) -> CellId {
        let Cell { below, depth, .. } = *self.cell(id);
        below.unwrap_or_else(|| {
            let below = self.copy(depth as usize - 1, Some(id));
            *self.cell(id).below.insert(below)
        })
    }

    /// The cell that stands for the whole stack `head`, top included. It is made if it is new.
    #[inline]
    fn intern(&mut self, head: StackRef) -> CellId {
        let Cell {
            first_above, depth, ..
        } = *self.cell(head.beneath);
        let (mut next, mut parent, mut bits) = (first_above, None, head.top);
        while let Some(id) = next {
            if self.cell(id).code as usize == head.top {
                return id;
            }
            (next, parent) = (self.cell(id).beside[bits % 2], Some((id, bits % 2)));
            bits /= 2;
        }
        self.steps += CELL_COST;
        let id = self.add(Cell {
            code: head.top as u32,
            depth: depth + 1,
            below: Some(head.beneath),
            first_above: None,
            beside: [None; 2],
            visits: 0,
        });
        match parent {
            Some((parent, side)) => *self.cell(parent).beside[side].insert(id),
            None => *self.cell(head.beneath).first_above.insert(id),
        }
    }

    /// How many states lie beneath the top.
    pub(super) fn depth(&mut self, head: StackRef) -> usize {
        self.cell(head.beneath).depth as usize
    }

    /// The stack without its top, unless that is all.
    pub(super) fn pop(&mut self, head: StackRef) -> Option<StackRef> {
        (self.depth(head) > 0).then(|| StackRef {
            top: self.cell(head.beneath).code as usize,
            beneath: self.below(head.beneath),
        })
    }

    /// Records that the stack `head` has reached the token at `index`, which must be below 64. Returns
    /// whether this is the first time.
    #[inline]
    pub(super) fn visit(&mut self, head: StackRef, index: usize) -> bool {
        let id = self.intern(head);
        let visits = &mut self.cell(id).visits;
        core::mem::replace(visits, *visits | 1 << index) != *visits
    }

    pub(super) fn forget_visits(&mut self) {
        self.cells.iter_mut().for_each(|cell| cell.visits = 0);
    }

    #[inline]
    fn reduce(&mut self, head: StackRef, step: usize) -> StackRef {
        let beneath = match T::length(step) {
            0 => self.intern(head),
            length => (1..length).fold(head.beneath, |cell, _| self.below(cell)),
        };
        let top = T::goto(self.cell(beneath).code as usize, step);
        StackRef { beneath, top }
    }

    /// Shifts `token`, and then makes the reductions that need no lookahead. After those, keywords that
    /// reduce to the same nonterminal give the same stack, so the search explores only one of them.
    /// `is_real` is false for an inserted token.
    #[inline]
    fn feed(&mut self, mut head: StackRef, token: usize, is_real: bool) -> Outcome {
        let step_limit = self.steps + self.steps_per_token;
        let (mut is_consumed, mut switches_mode) = (false, false);
        while !(is_consumed && head.top < T::LOOKING) {
            self.steps += 1;
            head = match next_move::<T>(head.top, token) {
                Move::Accept => return Outcome::Fits,
                Move::Error => return Outcome::Refused,
                // This token has cost too much. One from the input that causes so many reductions nearly
                // always fits, and if it does not, the parser will report another error.
                _ if self.steps > step_limit => {
                    return if is_real {
                        Outcome::Fits
                    } else {
                        Outcome::Refused
                    };
                }
                Move::Reduce(step) => {
                    switches_mode |= V::switches_mode(step);
                    self.reduce(head, step)
                }
                Move::Shift(top) => {
                    is_consumed = token != END;
                    let beneath = self.intern(head);
                    StackRef { beneath, top }
                }
            };
        }
        if is_real && switches_mode {
            Outcome::Fits
        } else {
            Outcome::Shifted(head)
        }
    }

    /// The stack after an inserted token.
    #[inline]
    pub(super) fn insert(&mut self, head: StackRef, token: usize) -> Option<StackRef> {
        match self.feed(head, token, false) {
            Outcome::Shifted(head) => Some(head),
            Outcome::Fits | Outcome::Refused => None,
        }
    }

    /// Takes a token of the input, which may count as its fallback.
    pub(super) fn read(&mut self, head: StackRef, token: usize) -> Outcome {
        match (self.feed(head, token, true), T::fallback(token)) {
            (Outcome::Refused, Some(fallback)) => self.feed(head, fallback, true),
            (outcome, _) => outcome,
        }
    }
}
