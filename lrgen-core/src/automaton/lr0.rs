//! The LR(0) collection (Knuth 1965), numbered as textbooks number it.
//!
//! Cores are made breadth first. A core's successors are made in the order in which their symbols
//! first follow a dot, kernel items before closure items. Invariant: no two cores have the same
//! kernel, taken as a set.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::item::Item;
use super::limit::{StateLimit, TooManyStates};
use crate::define_id;
use crate::grammar::{Grammar, NonterminalId, RuleId, Symbol, TokenId};
use crate::index::{Id, IdSet, IndexVec};

define_id! {
    /// An LR(0) item set: what is left of an item set without its lookaheads.
    pub CoreId
}
define_id! {
    /// A symbol's place among all symbols, tokens first.
    pub(super) SymbolId
}

impl SymbolId {
    #[inline(always)]
    pub(super) fn of(grammar: &Grammar, symbol: Symbol) -> Self {
        Self::new(match symbol {
            Symbol::Token(token) => token.index(),
            Symbol::Nonterminal(nonterminal) => grammar.tokens.len() + nonterminal.index(),
        })
    }

    pub(super) fn count(grammar: &Grammar) -> usize {
        grammar.tokens.len() + grammar.nonterminals.len()
    }

    fn symbol(self, grammar: &Grammar) -> Symbol {
        match self.index().checked_sub(grammar.tokens.len()) {
            None => Symbol::Token(TokenId::new(self.index())),
            Some(index) => Symbol::Nonterminal(NonterminalId::new(index)),
        }
    }
}

pub(super) type Cores = IndexVec<CoreId, Core>;

#[derive(Debug, Default)]
pub(super) struct Core {
    /// In the order found.
    pub(super) kernel: Vec<Item>,
    /// The symbol before the kernel's dots; `None` in an initial core.
    pub(super) accessing_symbol: Option<Symbol>,
    /// The symbols that follow a dot, sorted. A *slot* is a position in this list.
    pub(super) symbols: Vec<Symbol>,
    /// The first slot of a nonterminal; those before it are tokens.
    pub(super) first_goto_slot: usize,
    /// By slot.
    pub(super) targets: Vec<CoreId>,
    /// Sorted, and without start rules.
    pub(super) reductions: Vec<RuleId>,
    pub(super) accepts: bool,
}

impl Core {
    pub(super) fn slot_of(&self, symbol: Symbol) -> Option<usize> {
        let (tokens, nonterminals) = self.symbols.split_at(self.first_goto_slot);
        match symbol {
            Symbol::Token(_) => tokens.binary_search(&symbol).ok(),
            Symbol::Nonterminal(_) => {
                Some(tokens.len() + nonterminals.binary_search(&symbol).ok()?)
            }
        }
    }
}

pub(super) fn build(grammar: &Grammar, limit: StateLimit) -> Result<Cores, TooManyStates> {
    let mut budget = limit.for_cores();
    let closure_steps = grammar
        .nonterminals
        .iter()
        .map(|each| ClosureStep::new(grammar, &each.rules))
        .collect();
    let mut builder = Builder::new(grammar);
    for start in &grammar.starts {
        builder.cores.push(Core {
            kernel: vec![Item::start_of(start.rule)],
            ..Core::default()
        });
    }
    let mut next = 0;
    while next < builder.cores.len() {
        let (id, known) = (CoreId::new(next), builder.cores.len());
        let items = builder.close(id, &closure_steps);
        builder.link_successors(id);
        budget.spend(builder.cores.len() - known, items)?;
        next += 1;
    }
    Ok(builder.cores)
}

/// What the rules of one nonterminal add to a closure. It is worked out once, so that closing a
/// core need not look at any rule.
#[derive(Default)]
struct ClosureStep {
    /// For each rule that is not empty, its first symbol, and the item with the dot after that.
    moves: Vec<(SymbolId, Item)>,
    /// The nonterminals among those symbols.
    leading: Vec<NonterminalId>,
    empty_rules: Vec<RuleId>,
}

impl ClosureStep {
    fn new(grammar: &Grammar, rules: &[RuleId]) -> Self {
        let mut expansion = Self::default();
        for &rule in rules {
            let Some(&first) = grammar.rules[rule].rhs.first() else {
                expansion.empty_rules.push(rule);
                continue;
            };
            expansion.moves.push((
                SymbolId::of(grammar, first),
                Item::start_of(rule).advanced(),
            ));
            if let Symbol::Nonterminal(leading) = first {
                expansion.leading.push(leading);
            }
        }
        expansion
    }
}

struct Builder<'g> {
    grammar: &'g Grammar,
    cores: Cores,
    /// Keyed by the sorted kernel.
    by_kernel: FxHashMap<Vec<Item>, CoreId>,
    /// The kernel that each symbol leads to from the current core.
    kernels: IndexVec<SymbolId, Vec<Item>>,
    /// The symbols whose kernels are not empty, in the order found.
    next_symbols: Vec<SymbolId>,
    /// A cache of the kernel and the core that each symbol led to most recently. A symbol usually
    /// leads to the same core again, and comparing the kernels is cheaper than hashing one.
    previous: IndexVec<SymbolId, (Vec<Item>, CoreId)>,
    sorted_kernel: Vec<Item>,
    /// The core in whose closure each nonterminal was last expanded.
    expanded_in: IndexVec<NonterminalId, Option<CoreId>>,
    to_expand: VecDeque<NonterminalId>,
}

impl<'g> Builder<'g> {
    fn new(grammar: &'g Grammar) -> Self {
        Self {
            grammar,
            cores: Cores::new(),
            by_kernel: FxHashMap::default(),
            kernels: IndexVec::filled(Vec::new(), SymbolId::count(grammar)),
            next_symbols: Vec::new(),
            previous: IndexVec::filled((Vec::new(), CoreId::new(0)), SymbolId::count(grammar)),
            sorted_kernel: Vec::new(),
            expanded_in: IndexVec::filled(None, grammar.nonterminals.len()),
            to_expand: VecDeque::new(),
        }
    }

    /// Goes through the closure of a core. A completed item becomes a reduction, and any other
    /// joins the kernel of the successor on its next symbol. Returns the number of items.
    fn close(&mut self, id: CoreId, closure_steps: &IndexVec<NonterminalId, ClosureStep>) -> usize {
        let (grammar, mut core) = (self.grammar, std::mem::take(&mut self.cores[id]));
        for &item in &core.kernel {
            match item.next_symbol(grammar) {
                Some(symbol) => {
                    self.add_to_successor(SymbolId::of(grammar, symbol), item.advanced());
                    if let Symbol::Nonterminal(nonterminal) = symbol {
                        self.to_expand.push_back(nonterminal);
                    }
                }
                None if grammar.rules[item.rule].lhs == NonterminalId::ACCEPT => {
                    core.accepts = true
                }
                None => core.reductions.push(item.rule),
            }
        }
        let mut items = core.kernel.len();
        while let Some(nonterminal) = self.to_expand.pop_front() {
            if self.expanded_in[nonterminal].replace(id) != Some(id) {
                let ClosureStep {
                    moves,
                    leading,
                    empty_rules,
                } = &closure_steps[nonterminal];
                moves
                    .iter()
                    .for_each(|&(symbol, item)| self.add_to_successor(symbol, item));
                self.to_expand.extend(leading);
                core.reductions.extend(empty_rules);
                items += moves.len() + empty_rules.len();
            }
        }
        core.reductions.sort_unstable();
        self.cores[id] = core;
        items
    }

    #[inline(always)]
    fn add_to_successor(&mut self, symbol: SymbolId, item: Item) {
        let kernel = &mut self.kernels[symbol];
        if kernel.is_empty() {
            self.next_symbols.push(symbol);
        }
        kernel.push(item);
    }

    /// Finds or makes a core for each kernel that `close` gathered, and adds the transitions to
    /// them.
    fn link_successors(&mut self, id: CoreId) {
        if self.next_symbols.is_empty() {
            return;
        }
        let mut next_symbols = std::mem::take(&mut self.next_symbols);
        let mut sorted = IdSet::new(self.kernels.len());
        for &symbol in &next_symbols {
            if self.previous[symbol].0 != self.kernels[symbol] {
                self.previous[symbol].1 = self.core_after(symbol);
                std::mem::swap(&mut self.previous[symbol].0, &mut self.kernels[symbol]);
            }
            self.kernels[symbol].clear();
            sorted.insert(symbol);
        }
        let core = &mut self.cores[id];
        core.symbols.reserve_exact(next_symbols.len());
        core.targets.reserve_exact(next_symbols.len());
        for symbol in sorted.iter() {
            core.symbols.push(symbol.symbol(self.grammar));
            core.targets.push(self.previous[symbol].1);
        }
        core.first_goto_slot = core
            .symbols
            .partition_point(|symbol| matches!(symbol, Symbol::Token(_)));
        next_symbols.clear();
        self.next_symbols = next_symbols;
    }

    fn core_after(&mut self, symbol: SymbolId) -> CoreId {
        self.sorted_kernel.clone_from(&self.kernels[symbol]);
        self.sorted_kernel.sort_unstable();
        if let Some(&known) = self.by_kernel.get(&self.sorted_kernel) {
            return known;
        }
        let id = self.cores.push(Core {
            kernel: self.kernels[symbol].clone(),
            accessing_symbol: Some(symbol.symbol(self.grammar)),
            ..Core::default()
        });
        self.by_kernel.insert(self.sorted_kernel.clone(), id);
        id
    }
}
