//! Looks for one input with two derivations: Isradisaikul and Myers, "Finding counterexamples from
//! parsing conflicts" (2015).
//!
//! Two derivations grow outwards from the conflict, one for each action. To the left they share the
//! parser's stack. To the right each has a list of symbols that the other has yet to match. When
//! both lists are empty and both derivations are the same nonterminal, that one is ambiguous.
//!
//! Where the paper simulates two parsers, this keeps only what bears on the rest of the search, and
//! fixes the order of moves that commute: match or expand while both lists have a head, and climb
//! otherwise. Invariant: the two derivations have the same leaves, but for their lists.

use super::derivation::{Fate, Outline, rest};
use super::frontier::{Failure, Frontier};
use super::limit::Steps;
use super::pending::{Cell, Lists, Pending};
use super::stacks::StatesId;
use super::{Explainer, shortest};
use crate::automaton::Item;
use crate::grammar::{NonterminalId, RuleId, Symbol, TokenId};
use crate::table::StateId;

/// What each symbol of the input costs. A short input matters more than a small tree.
const SYMBOL_COST: usize = 8;
/// What each rule of a derivation costs.
const RULE_COST: usize = 1;
/// What a nonterminal that derives nothing costs.
const EMPTY_COST: usize = 2;
/// What `error` costs on top, as no input holds it.
const ERROR_COST: usize = 40;
/// What the symbols still to match weigh against those matched. Above 1, long lists wait their turn
/// longer, and the example found need not be the shortest.
const GREED: usize = 2;
/// How many nullable symbols are looked through to tell that two lists cannot match.
const LOOKAHEAD: usize = 6;

/// The outermost rule of one derivation.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Side {
    lhs: NonterminalId,
    /// How many of its symbols lie on the stack beneath the states in hand.
    depth: u32,
    pending: Pending,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place {
    states: StatesId,
    sides: [Side; 2],
    /// Whether the conflict's token was matched, which must come first.
    has_token: bool,
}

#[derive(Clone, Copy)]
enum Move {
    Start([Item; 2]),
    /// Both heads become this symbol of the input or, if the token is due, start with that.
    Match(Symbol),
    Expand(usize, RuleId),
    Erase(usize),
    Climb(usize, Item),
    /// The derivations have met before the token, and look for it together.
    ClimbBoth(Item),
}

/// Two derivations of one input, and a stack that they start on.
pub(super) struct Ambiguity {
    pub(super) outlines: [Outline; 2],
    pub(super) beneath: StateId,
}

impl Explainer<'_> {
    /// An ambiguity in which one derivation has one of `first` in `state`, and the other has `second`.
    pub(super) fn unify(
        &mut self,
        state: StateId,
        token: TokenId,
        (first, second): (&[Item], Item),
        steps: &mut Steps,
    ) -> Result<Ambiguity, Failure> {
        let states = self.stacks.only(state).ok_or(Failure::Impossible)?;
        let mut search = Search {
            explainer: self,
            token,
            lists: Lists::default(),
            frontier: Frontier::new(),
            steps,
        };
        for &item in first {
            let sides = [item, second].map(|item| search.side(item, item, None));
            let place = Place {
                states,
                sides,
                has_token: false,
            };
            search.add(Move::Start([item, second]), place, 0);
        }
        search.run()
    }
}

struct Search<'s, 'a> {
    explainer: &'s mut Explainer<'a>,
    token: TokenId,
    lists: Lists,
    frontier: Frontier<Place, Move>,
    steps: &'s mut Steps,
}

impl Search<'_, '_> {
    fn run(&mut self) -> Result<Ambiguity, Failure> {
        let mut failure = Failure::Impossible;
        loop {
            let place = self.frontier.next(*self.steps).map_err(|end| match end {
                Failure::Impossible => failure,
                Failure::OutOfSteps => end,
            })?;
            let [left, right] = place.sides;
            match place
                .sides
                .map(|side| side.pending.map(|id| self.lists.cells[id]))
            {
                [Some(left), Some(right)] => self.match_heads(place, [left, right]),
                _ if left != right => self.grow(place),
                _ if !place.has_token => self.climb(place, &[0, 1]),
                _ => match self.finish(place) {
                    Some(ambiguity) => return Ok(ambiguity),
                    None => {
                        // Other ways here were dropped as duplicates, so an end proves nothing now.
                        failure = Failure::OutOfSteps;
                        self.frontier.reopen(place);
                    }
                },
            }
            let work = self.explainer.stacks.take_work()
                + std::mem::take(&mut self.explainer.corners.work);
            self.steps.spend(work / Explainer::STATES_PER_STEP);
        }
    }

    /// Both lists have a head. A head is expanded only if the other might stay as it is, or if one
    /// of the two must be.
    fn match_heads(&mut self, place: Place, cells: [Cell; 2]) {
        let [left, right] = cells.map(|cell| cell.head);
        if left == right && (place.has_token || self.explainer.sets.can_start(left, self.token)) {
            let mut next = Place {
                has_token: true,
                ..place
            };
            (next.sides[0].pending, next.sides[1].pending) = (cells[0].tail, cells[1].tail);
            self.add(Move::Match(left), next, cost_of(&[left]));
        }
        let expands = match (left, right) {
            (Symbol::Nonterminal(left), Symbol::Nonterminal(right)) => {
                self.which_leads(left, right)
            }
            _ => [true, true],
        };
        for side in 0..2 {
            self.erase(place, side);
            if expands[side] {
                self.expand(place, side, cells[side]);
            }
        }
    }

    /// Whether each of two nonterminals can start with the other; the first if neither can.
    fn which_leads(&mut self, left: NonterminalId, right: NonterminalId) -> [bool; 2] {
        let corners = &mut self.explainer.corners;
        let right_leads = corners.starts_with(right, left);
        [
            !right_leads || corners.starts_with(left, right),
            right_leads,
        ]
    }

    fn erase(&mut self, mut place: Place, side: usize) {
        if let Some(id) = place.sides[side].pending
            && self.explainer.sets.is_nullable(self.lists.cells[id].head)
        {
            place.sides[side].pending = self.lists.cells[id].tail;
            self.add(Move::Erase(side), place, EMPTY_COST);
        }
    }

    fn expand(&mut self, mut place: Place, side: usize, cell: Cell) {
        let Symbol::Nonterminal(lhs) = cell.head else {
            return;
        };
        let (grammar, sets) = (self.explainer.grammar, self.explainer.sets);
        let wanted = self.wanted(place, 1 - side);
        for &rule in &grammar.nonterminals[lhs].rules {
            let rhs = &grammar.rules[rule].rhs;
            if !rhs.is_empty() && self.may_start(rhs.iter().copied(), wanted.as_deref()) {
                self.steps.spend(rhs.len());
                place.sides[side].pending =
                    self.lists.prepend(sets, rhs.iter().copied(), cell.tail);
                self.add(Move::Expand(side, rule), place, RULE_COST);
            }
        }
    }

    /// A list is empty. The other may be erased, or else a derivation must climb.
    fn grow(&mut self, place: Place) {
        let [left, right] = place.sides;
        // The rule that starts later lies inside the other, so it climbs first.
        let climbs = match (left.pending, right.pending) {
            _ if left.depth != right.depth => [left.depth < right.depth, right.depth < left.depth],
            (None, None) => {
                let [left_leads, right_leads] = self.which_leads(left.lhs, right.lhs);
                [right_leads, left_leads]
            }
            (left, right) => [left.is_none(), right.is_none()],
        };
        for (side, climbs) in climbs.into_iter().enumerate() {
            self.erase(place, side);
            if climbs {
                self.climb(place, &[side]);
            }
        }
    }

    /// Nests the derivations of `sides`, which are alike if there are two, in one more rule.
    fn climb(&mut self, mut place: Place, sides: &[usize]) {
        let (grammar, own) = (self.explainer.grammar, place.sides[sides[0]]);
        let beneath = self.explainer.stacks.beneath(place.states, own.depth);
        place
            .sides
            .iter_mut()
            .for_each(|side| side.depth -= own.depth);
        let wanted = self
            .wanted(place, 1 - sides[0])
            .filter(|_| own.pending.is_none());
        for &(parent, states) in self.explainer.stacks.parents(beneath, own.lhs).iter() {
            if !self.may_start(rest(grammar, parent.advanced()), wanted.as_deref()) {
                continue;
            }
            let nested = self.side(parent, parent.advanced(), own.pending);
            sides.iter().for_each(|&side| place.sides[side] = nested);
            let by = match *sides {
                [side] => Move::Climb(side, parent),
                _ => Move::ClimbBoth(parent),
            };
            let before = parent.passed(grammar);
            let errors = cost_of(before) - SYMBOL_COST * before.len();
            let cost = RULE_COST + SYMBOL_COST * own.depth as usize + errors;
            self.add(by, Place { states, ..place }, cost);
        }
    }

    /// A derivation inside `item`, which has to match `pending` and then the rest of `remainder`.
    fn side(&mut self, item: Item, remainder: Item, pending: Pending) -> Side {
        let (grammar, sets) = (self.explainer.grammar, self.explainer.sets);
        let inner: Vec<Symbol> = self.lists.iter(pending).collect();
        self.steps
            .spend(inner.len() + remainder.rest(grammar).len());
        let symbols = inner.into_iter().chain(rest(grammar, remainder));
        Side {
            lhs: grammar.rules[item.rule].lhs,
            depth: item.dot,
            pending: self.lists.prepend(sets, symbols, None),
        }
    }

    /// The symbols, one of which starts what comes next according to `side`; `None` if anything may.
    fn wanted(&self, place: Place, side: usize) -> Option<Vec<Symbol>> {
        if !place.has_token {
            return Some(vec![Symbol::Token(self.token)]);
        }
        let mut wanted = Vec::new();
        for symbol in self.lists.iter(place.sides[side].pending).take(LOOKAHEAD) {
            wanted.push(symbol);
            if !self.explainer.sets.is_nullable(symbol) {
                return Some(wanted);
            }
        }
        None
    }

    /// Whether `symbols` can be empty, or start as one of `wanted` does.
    fn may_start(
        &mut self,
        symbols: impl Iterator<Item = Symbol>,
        wanted: Option<&[Symbol]>,
    ) -> bool {
        self.steps.spend(1);
        let Some(wanted) = wanted else { return true };
        let Explainer { sets, corners, .. } = self.explainer;
        for symbol in symbols.take(LOOKAHEAD) {
            if wanted
                .iter()
                .any(|&other| corners.overlap(sets, symbol, other))
            {
                return true;
            }
            if !sets.is_nullable(symbol) {
                return false;
            }
        }
        true
    }

    fn add(&mut self, by: Move, place: Place, cost: usize) {
        let [left, right] = place.sides.map(|side| match side.pending {
            Some(id) => (self.lists.cells[id].solid, self.lists.cells[id].nullable),
            None => (0, 0),
        });
        let symbols = left.0.max(right.0) + place.sides[0].depth.max(place.sides[1].depth) as usize;
        let estimate = GREED * SYMBOL_COST * symbols + EMPTY_COST * (left.1 + right.1);
        self.frontier.add(by, place, cost, estimate, self.steps);
    }

    /// The derivations that led to `place`, unless precedence rules one of them out.
    fn finish(&mut self, place: Place) -> Option<Ambiguity> {
        let explainer = &mut *self.explainer;
        let outlines = outlines(explainer, self.token, self.frontier.moves());
        let beneath = explainer.stacks.beneath(place.states, place.sides[0].depth);
        let beneath = explainer.stacks.nearest(beneath);
        let is_possible = outlines.iter().all(|outline| {
            let derivation = outline.derivation(explainer.grammar);
            self.steps.spend(derivation.nodes().len());
            explainer.table_allows(beneath, &derivation)
        });
        is_possible.then_some(Ambiguity { outlines, beneath })
    }
}

fn cost_of(symbols: &[Symbol]) -> usize {
    let errors = symbols
        .iter()
        .filter(|&&symbol| symbol == Symbol::Token(TokenId::ERROR));
    SYMBOL_COST * symbols.len() + ERROR_COST * errors.count()
}

fn outlines(explainer: &Explainer, token: TokenId, moves: Vec<Move>) -> [Outline; 2] {
    let mut outlines = [Outline::default(), Outline::default()];
    let mut due = Some(token);
    for by in moves {
        match by {
            Move::Start(items) => (0..2).for_each(|side| outlines[side].spine.push(items[side])),
            Move::Match(symbol) => {
                let fates = due.take().map_or(vec![Fate::Leaf], |token| {
                    shortest::starting_with(explainer.grammar, explainer.sets, symbol, token)
                });
                outlines
                    .iter_mut()
                    .for_each(|outline| outline.fates.extend(&fates));
            }
            Move::Expand(side, rule) => outlines[side].fates.push(Fate::Expanded(rule)),
            Move::Erase(side) => outlines[side].fates.push(Fate::Empty),
            Move::Climb(side, item) => outlines[side].spine.push(item),
            Move::ClimbBoth(item) => outlines
                .iter_mut()
                .for_each(|outline| outline.spine.push(item)),
        }
    }
    outlines
}
