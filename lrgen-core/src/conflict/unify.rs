//! Looks for one input with two derivations: Isradisaikul and Myers, "Finding counterexamples from
//! parsing conflicts" (2015).
//!
//! Two derivations grow outwards from the conflict, one for each action. To the left they share the
//! parser's stack. To the right each has a list of symbols that the other has yet to match. When
//! both lists are empty and both derivations are the same nonterminal, that one is ambiguous.
//!
//! The paper simulates two whole parsers. A [`Configuration`] here keeps only what affects the rest
//! of the search, so that more of them are found to be equal. Moves whose order makes no difference
//! are tried in one order only: while both lists have a first symbol, the search matches or expands
//! those; otherwise it *climbs*, which nests a derivation in one more rule.
//!
//! Invariant: apart from the symbols in their lists, the two derivations have the same leaves.

use super::budget::Steps;
use super::derivation::{Expansion, Skeleton, rest};
use super::frontier::{Frontier, SearchFailure};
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
/// The extra cost of `error`, which no real input holds.
const ERROR_COST: usize = 40;
/// How much more a symbol that is still to be matched costs than one that has been. A weight above
/// 1 puts off configurations with long lists. That finds an example sooner, but not always the
/// shortest.
const ESTIMATE_WEIGHT: usize = 2;
/// How many nullable symbols are looked through to tell that two lists cannot match.
const LOOKAHEAD: usize = 6;

/// The outermost rule of one derivation.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Side {
    lhs: NonterminalId,
    /// How many of its symbols lie on the stack beneath the configuration's states.
    depth: u32,
    pending: Pending,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Configuration {
    states: StatesId,
    sides: [Side; 2],
    /// Whether the conflict's token was matched, which must come first.
    has_token: bool,
}

#[derive(Clone, Copy)]
enum Move {
    Start([Item; 2]),
    /// Both lists start with this symbol, which becomes part of the input. If the conflict's token
    /// has not been matched yet, the symbol is expanded so as to start with it.
    Match(Symbol),
    /// Replaces the first symbol of one side's list by the right side of a rule.
    Expand(usize, RuleId),
    /// Drops the first symbol of one side's list, which is nullable.
    Erase(usize),
    /// Nests one side's derivation in an item.
    Climb(usize, Item),
    /// The derivations became equal before the conflict's token was matched, so both are nested in
    /// this item to look for it.
    ClimbBoth(Item),
}

/// Two derivations of one input, and a stack that they start on.
pub(super) struct Ambiguity {
    pub(super) skeletons: [Skeleton; 2],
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
    ) -> Result<Ambiguity, SearchFailure> {
        let states = self.stacks.only(state).ok_or(SearchFailure::Impossible)?;
        let mut search = Search {
            explainer: self,
            token,
            lists: Lists::default(),
            frontier: Frontier::new(),
            steps,
        };
        for &item in first {
            let sides = [item, second].map(|item| search.side(item, item, None));
            let config = Configuration {
                states,
                sides,
                has_token: false,
            };
            search.add(Move::Start([item, second]), config, 0);
        }
        search.run()
    }
}

struct Search<'s, 'a> {
    explainer: &'s mut Explainer<'a>,
    token: TokenId,
    lists: Lists,
    frontier: Frontier<Configuration, Move>,
    steps: &'s mut Steps,
}

impl Search<'_, '_> {
    fn run(&mut self) -> Result<Ambiguity, SearchFailure> {
        let mut failure = SearchFailure::Impossible;
        loop {
            let config = self.frontier.next(*self.steps).map_err(|end| match end {
                SearchFailure::Impossible => failure,
                SearchFailure::OutOfSteps => end,
            })?;
            let [left, right] = config.sides;
            match config
                .sides
                .map(|side| side.pending.map(|id| self.lists.cells[id]))
            {
                [Some(left), Some(right)] => self.match_heads(config, [left, right]),
                _ if left != right => self.grow(config),
                _ if !config.has_token => self.climb(config, &[0, 1]),
                _ => match self.finish(config) {
                    Some(ambiguity) => return Ok(ambiguity),
                    None => {
                        // Precedence rules out this pair of derivations. Other paths to the same
                        // configuration were dropped as duplicates, so an exhausted search no
                        // longer proves that there is no ambiguity.
                        failure = SearchFailure::OutOfSteps;
                        self.frontier.reopen(config);
                    }
                },
            }
            let work = self.explainer.stacks.take_work()
                + std::mem::take(&mut self.explainer.corners.work);
            self.steps.spend(work / Explainer::STATES_PER_STEP);
        }
    }

    /// Queues the moves for when both lists have a first symbol: match the two if they are equal,
    /// erase one that is nullable, or expand one. Of two nonterminals, only one that can start with
    /// the other is expanded.
    fn match_heads(&mut self, config: Configuration, cells: [Cell; 2]) {
        let [left, right] = cells.map(|cell| cell.head);
        if left == right && (config.has_token || self.explainer.sets.can_start(left, self.token)) {
            let mut next = Configuration {
                has_token: true,
                ..config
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
            self.erase(config, side);
            if expands[side] {
                self.expand(config, side, cells[side]);
            }
        }
    }

    /// Whether each of two nonterminals can start with the other. If neither can, the first is
    /// chosen, since one of them has to be expanded.
    fn which_leads(&mut self, left: NonterminalId, right: NonterminalId) -> [bool; 2] {
        let corners = &mut self.explainer.corners;
        let right_leads = corners.starts_with(right, left);
        [
            !right_leads || corners.starts_with(left, right),
            right_leads,
        ]
    }

    fn erase(&mut self, mut config: Configuration, side: usize) {
        let Some(id) = config.sides[side].pending else {
            return;
        };
        if self.explainer.sets.is_nullable(self.lists.cells[id].head) {
            config.sides[side].pending = self.lists.cells[id].tail;
            self.add(Move::Erase(side), config, EMPTY_COST);
        }
    }

    fn expand(&mut self, mut config: Configuration, side: usize, cell: Cell) {
        let Symbol::Nonterminal(lhs) = cell.head else {
            return;
        };
        let (grammar, sets) = (self.explainer.grammar, self.explainer.sets);
        let wanted = self.wanted(config, 1 - side);
        for &rule in &grammar.nonterminals[lhs].rules {
            let rhs = &grammar.rules[rule].rhs;
            if !rhs.is_empty() && self.may_start(rhs.iter().copied(), wanted.as_deref()) {
                self.steps.spend(rhs.len());
                config.sides[side].pending =
                    self.lists.prepend(sets, rhs.iter().copied(), cell.tail);
                self.add(Move::Expand(side, rule), config, RULE_COST);
            }
        }
    }

    /// Queues the moves for when a list is empty: erase a symbol of the other list, or climb to get
    /// more symbols.
    fn grow(&mut self, config: Configuration) {
        let [left, right] = config.sides;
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
            self.erase(config, side);
            if climbs {
                self.climb(config, &[side]);
            }
        }
    }

    /// Nests the derivation of each of `sides` in one more rule. Two sides are given only if they
    /// are equal.
    fn climb(&mut self, mut config: Configuration, sides: &[usize]) {
        let (grammar, own) = (self.explainer.grammar, config.sides[sides[0]]);
        let beneath = self.explainer.stacks.beneath(config.states, own.depth);
        config
            .sides
            .iter_mut()
            .for_each(|side| side.depth -= own.depth);
        let wanted = self
            .wanted(config, 1 - sides[0])
            .filter(|_| own.pending.is_none());
        for &(parent, states) in self.explainer.stacks.parents(beneath, own.lhs).iter() {
            if !self.may_start(rest(grammar, parent.advanced()), wanted.as_deref()) {
                continue;
            }
            let nested = self.side(parent, parent.advanced(), own.pending);
            sides.iter().for_each(|&side| config.sides[side] = nested);
            let by = match *sides {
                [side] => Move::Climb(side, parent),
                _ => Move::ClimbBoth(parent),
            };
            let before = parent.passed(grammar);
            let errors = cost_of(before) - SYMBOL_COST * before.len();
            let cost = RULE_COST + SYMBOL_COST * own.depth as usize + errors;
            self.add(by, Configuration { states, ..config }, cost);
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

    /// The symbols that can come next on `side`: its list up to the first symbol that is not
    /// nullable. `None` means that anything can.
    fn wanted(&self, config: Configuration, side: usize) -> Option<Vec<Symbol>> {
        if !config.has_token {
            return Some(vec![Symbol::Token(self.token)]);
        }
        let mut wanted = Vec::new();
        for symbol in self.lists.iter(config.sides[side].pending).take(LOOKAHEAD) {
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

    fn add(&mut self, by: Move, config: Configuration, cost: usize) {
        let [left, right] = config.sides.map(|side| match side.pending {
            Some(id) => (
                self.lists.cells[id].non_nullable,
                self.lists.cells[id].nullable,
            ),
            None => (0, 0),
        });
        let symbols =
            left.0.max(right.0) + config.sides[0].depth.max(config.sides[1].depth) as usize;
        let estimate = ESTIMATE_WEIGHT * SYMBOL_COST * symbols + EMPTY_COST * (left.1 + right.1);
        self.frontier.add(by, config, cost, estimate, self.steps);
    }

    /// The derivations that led to `config`, unless precedence rules one of them out.
    fn finish(&mut self, config: Configuration) -> Option<Ambiguity> {
        let explainer = &mut *self.explainer;
        let skeletons = skeletons(explainer, self.token, self.frontier.moves());
        let beneath = explainer
            .stacks
            .beneath(config.states, config.sides[0].depth);
        let beneath = explainer.stacks.nearest(beneath);
        let is_possible = skeletons.iter().all(|skeleton| {
            let derivation = skeleton.derivation(explainer.grammar);
            self.steps.spend(derivation.nodes().len());
            explainer.table_allows(beneath, &derivation)
        });
        is_possible.then_some(Ambiguity { skeletons, beneath })
    }
}

fn cost_of(symbols: &[Symbol]) -> usize {
    let errors = symbols
        .iter()
        .filter(|&&symbol| symbol == Symbol::Token(TokenId::ERROR));
    SYMBOL_COST * symbols.len() + ERROR_COST * errors.count()
}

fn skeletons(explainer: &Explainer, token: TokenId, moves: Vec<Move>) -> [Skeleton; 2] {
    let mut skeletons = [Skeleton::default(), Skeleton::default()];
    let mut unmatched_token = Some(token);
    for by in moves {
        match by {
            Move::Start(items) => (0..2).for_each(|side| skeletons[side].spine.push(items[side])),
            Move::Match(symbol) => {
                let expansions = unmatched_token
                    .take()
                    .map_or(vec![Expansion::Leaf], |token| {
                        shortest::starting_with(explainer.grammar, explainer.sets, symbol, token)
                    });
                skeletons
                    .iter_mut()
                    .for_each(|skeleton| skeleton.expansions.extend(&expansions));
            }
            Move::Expand(side, rule) => skeletons[side].expansions.push(Expansion::Expanded(rule)),
            Move::Erase(side) => skeletons[side].expansions.push(Expansion::Empty),
            Move::Climb(side, item) => skeletons[side].spine.push(item),
            Move::ClimbBoth(item) => skeletons
                .iter_mut()
                .for_each(|skeleton| skeleton.spine.push(item)),
        }
    }
    skeletons
}
