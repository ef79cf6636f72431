//! LALR(1) lookaheads without the canonical collection: DeRemer and Pennello, "Efficient
//! computation of LALR(1) look-ahead sets" (1982).
//!
//! Each goto `(p, A)` gets the tokens that can follow it: those *read* in its target, also after
//! nullable symbols, and those that follow each goto `(p', B)` with a rule `B: β A γ`, where `β`
//! leads from `p'` to `p` and `γ` is nullable (*includes*). A reduction's lookaheads are those of
//! the gotos that it can *look back* to.
//!
//! This differs from the paper in three ways.
//!
//! What is read depends only on a goto's target, so it is found once for each item set.
//!
//! Gotos on one nonterminal form a *bundle* if the first symbol of each of its rules leads to the
//! same item set from all of them. The rules are then walked once for the whole bundle. That saves
//! most of the work in SQL, where `name` has a rule for each of hundreds of keywords and is used in
//! hundreds of states.
//!
//! Nothing assumes one item set for each core, so the same code finds the lookaheads of IELR.
//!
//! Invariant: a reduction's set is the union of its sets in the canonical states that its item set
//! stands for.

use rustc_hash::FxHashMap;

use super::lr0::SymbolId;
use super::{Automaton, ItemSetId};
use crate::define_id;
use crate::digraph::{self, Relation};
use crate::grammar::{Grammar, NonterminalId, RuleId, Symbol, TokenId};
use crate::index::{Id, IndexVec};
use crate::sets::{Sets, TokenSet};

define_id! {
    /// A transition on a nonterminal, or a bundle of such transitions. Bundles are numbered last.
    GotoId
}
define_id! {
    /// A rule in an item set that can reduce it.
    ReductionId
}

/// Completes an automaton that has its transitions but no lookaheads.
pub(super) fn add_lookaheads(
    grammar: &Grammar,
    sets: &Sets,
    mut automaton: Automaton,
) -> Automaton {
    let read = read_sets(grammar, sets, &automaton);
    let mut follow: IndexVec<GotoId, TokenSet> = IndexVec::new();
    let mut first_goto = IndexVec::new();
    for id in automaton.item_sets() {
        first_goto.push(follow.next_id());
        for &target in &automaton.targets_of(id)[automaton.core_of(id).first_goto_slot..] {
            follow.push(read[target].clone());
        }
    }
    let includes = IndexVec::filled(Vec::new(), follow.len());
    let mut builder = RelationBuilder {
        grammar,
        sets,
        automaton: &automaton,
        first_goto,
        includes,
        lookback: Vec::new(),
        path: Vec::new(),
    };
    builder.walk_all_rules();
    let RelationBuilder {
        includes, lookback, ..
    } = builder;
    follow.resize(includes.len(), TokenSet::new(grammar.tokens.len()));
    digraph::close(&includes, &mut follow);

    let count = automaton
        .item_sets()
        .map(|id| automaton.core_of(id).reductions.len())
        .sum();
    let mut lookaheads: IndexVec<ReductionId, _> =
        IndexVec::filled(TokenSet::new(grammar.tokens.len()), count);
    for (reduction, goto) in lookback {
        lookaheads[reduction].union_with(&follow[goto]);
    }
    lookaheads
        .iter()
        .for_each(|tokens| automaton.add_lookahead(tokens));
    automaton
}

/// The tokens that each item set shifts, at once or after nullable symbols.
fn read_sets(
    grammar: &Grammar,
    sets: &Sets,
    automaton: &Automaton,
) -> IndexVec<ItemSetId, TokenSet> {
    let mut read = IndexVec::new();
    let mut reads = Relation::new();
    for id in automaton.item_sets() {
        // Only the targets of gotos need a read set.
        let Some(Symbol::Nonterminal(_)) = automaton.accessing_symbol(id) else {
            read.push(TokenSet::new(0));
            reads.push(Vec::new());
            continue;
        };
        let end = automaton.accepts(id).then_some(TokenId::END);
        let mut shifted = TokenSet::of(grammar.tokens.len(), end);
        let mut after_nullable = Vec::new();
        for (symbol, target) in automaton.transitions(id) {
            match symbol {
                Symbol::Token(token) => shifted.insert(token),
                _ if sets.is_nullable(symbol) => after_nullable.push(target),
                Symbol::Nonterminal(_) => {}
            }
        }
        read.push(shifted);
        reads.push(after_nullable);
    }
    digraph::close(&reads, &mut read);
    read
}

/// Follows each rule from each goto on its left side, which yields *includes* and *lookback*.
struct RelationBuilder<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    automaton: &'a Automaton,
    first_goto: IndexVec<ItemSetId, GotoId>,
    includes: Relation<GotoId>,
    lookback: Vec<(ReductionId, GotoId)>,
    /// The item set before each symbol of the rule being walked, from its second symbol on.
    path: Vec<ItemSetId>,
}

/// How the rules of one nonterminal begin.
#[derive(Default)]
struct RuleStarts {
    empty_rules: Vec<RuleId>,
    /// The other rules, and the first symbol of each.
    rules: Vec<RuleId>,
    symbols: Vec<SymbolId>,
    /// Each `B` of a rule `A: B γ` with `γ` nullable. Whatever follows `A` can follow that `B`.
    first_and_last: Vec<NonterminalId>,
    /// The bundles, keyed by the item sets that `symbols` lead to.
    bundles: FxHashMap<Vec<ItemSetId>, GotoId>,
}

impl RuleStarts {
    fn new(grammar: &Grammar, sets: &Sets, rules: &[RuleId]) -> Self {
        let mut starts = Self::default();
        for &rule in rules {
            let Some((&first, rest)) = grammar.rules[rule].rhs.split_first() else {
                starts.empty_rules.push(rule);
                continue;
            };
            starts.rules.push(rule);
            starts.symbols.push(SymbolId::of(grammar, first));
            if let Symbol::Nonterminal(first) = first {
                if rest.iter().all(|&symbol| sets.is_nullable(symbol)) {
                    starts.first_and_last.push(first);
                }
            }
        }
        starts
    }
}

impl RelationBuilder<'_> {
    fn walk_all_rules(&mut self) {
        let (grammar, automaton) = (self.grammar, self.automaton);
        let mut starts: IndexVec<NonterminalId, RuleStarts> = grammar
            .nonterminals
            .iter()
            .map(|each| RuleStarts::new(grammar, self.sets, &each.rules))
            .collect();
        // Where each symbol leads from the current item set.
        let mut targets = IndexVec::filled(ItemSetId::new(0), SymbolId::count(grammar));
        let mut first_steps = Vec::new();
        for id in automaton.item_sets() {
            for (symbol, target) in automaton.transitions(id) {
                targets[SymbolId::of(grammar, symbol)] = target;
            }
            let core = automaton.core_of(id);
            for (offset, &symbol) in core.symbols[core.first_goto_slot..].iter().enumerate() {
                let Symbol::Nonterminal(lhs) = symbol else {
                    unreachable!("tokens sort first")
                };
                let goto = GotoId::new(self.first_goto[id].index() + offset);
                first_steps.clear();
                first_steps.extend(starts[lhs].symbols.iter().map(|&first| targets[first]));
                self.relate(id, goto, &mut starts[lhs], &first_steps);
            }
        }
    }

    /// Adds the relations of `goto`, which leaves `from`. `first_steps` are the item sets that the
    /// first symbols of its rules lead to.
    fn relate(
        &mut self,
        from: ItemSetId,
        goto: GotoId,
        starts: &mut RuleStarts,
        first_steps: &[ItemSetId],
    ) {
        for &rule in &starts.empty_rules {
            self.lookback.push((self.reduction(from, rule), goto));
        }
        for &first in &starts.first_and_last {
            let inner = self.goto(from, first);
            self.includes[inner].push(goto);
        }
        if let Some(&bundle) = starts.bundles.get(first_steps) {
            return self.includes[bundle].push(goto);
        }
        let bundle = self.includes.push(vec![goto]);
        starts.bundles.insert(first_steps.to_vec(), bundle);
        for (&rule, &step) in starts.rules.iter().zip(first_steps) {
            self.walk(step, bundle, rule);
        }
    }

    /// Follows `rule` from `here`, which is after its first symbol.
    fn walk(&mut self, mut here: ItemSetId, bundle: GotoId, rule: RuleId) {
        let mut symbols = &self.grammar.rules[rule].rhs[1..];
        self.path.clear();
        for &symbol in symbols {
            self.path.push(here);
            here = self
                .automaton
                .successor(here, symbol)
                .expect("an item's next symbol has a transition");
        }
        self.lookback.push((self.reduction(here, rule), bundle));

        while let [before @ .., Symbol::Nonterminal(last)] = symbols {
            let inner = self.goto(self.path[before.len()], *last);
            self.includes[inner].push(bundle);
            if !self.sets.is_nullable(Symbol::Nonterminal(*last)) {
                break;
            }
            symbols = before;
        }
    }

    fn goto(&self, from: ItemSetId, nonterminal: NonterminalId) -> GotoId {
        let core = self.automaton.core_of(from);
        let slot = core
            .slot_of(Symbol::Nonterminal(nonterminal))
            .expect("the walk took this transition");
        GotoId::new(self.first_goto[from].index() + slot - core.first_goto_slot)
    }

    fn reduction(&self, at: ItemSetId, rule: RuleId) -> ReductionId {
        let offset = match self.automaton.core_of(at).reductions.as_slice() {
            [_] => 0,
            rules => rules
                .binary_search(&rule)
                .expect("a rule's walk ends where it is reduced"),
        };
        ReductionId::new(self.automaton.item_sets[at].first_lookahead + offset)
    }
}
