//! LR(0) items and their closure.

use crate::grammar::{Grammar, NonterminalId, RuleId, Symbol};
use crate::index::IndexVec;

/// A rule with a dot in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Item {
    pub(crate) rule: RuleId,
    pub(crate) dot: u32,
}

impl Item {
    /// The item with the dot before all of `rule`.
    pub const fn start_of(rule: RuleId) -> Self {
        Self { rule, dot: 0 }
    }

    /// The item with the dot after all of `rule`.
    pub fn end_of(grammar: &Grammar, rule: RuleId) -> Self {
        let dot = grammar.rules[rule].rhs.len() as u32;
        Self { rule, dot }
    }

    /// The rule.
    pub const fn rule(self) -> RuleId {
        self.rule
    }

    /// How many symbols stand before the dot.
    pub const fn dot(self) -> usize {
        self.dot as usize
    }

    /// The symbols before the dot.
    pub(crate) fn passed(self, grammar: &Grammar) -> &[Symbol] {
        &grammar.rules[self.rule].rhs[..self.dot as usize]
    }

    /// The symbols after the dot.
    pub fn rest(self, grammar: &Grammar) -> &[Symbol] {
        &grammar.rules[self.rule].rhs[self.dot as usize..]
    }

    /// The symbol right after the dot.
    pub fn next_symbol(self, grammar: &Grammar) -> Option<Symbol> {
        self.rest(grammar).first().copied()
    }

    /// The item with the dot one symbol on.
    pub(crate) const fn advanced(self) -> Self {
        Self {
            rule: self.rule,
            dot: self.dot + 1,
        }
    }

    /// The item with the dot one symbol back, which must be possible.
    pub(crate) const fn retreated(self) -> Self {
        Self {
            rule: self.rule,
            dot: self.dot - 1,
        }
    }

    /// The item in yacc's notation, such as `expr: expr • '+' term`.
    pub fn text(self, grammar: &Grammar) -> String {
        let rule = &grammar.rules[self.rule];
        let mut words: Vec<&str> = rule
            .rhs
            .iter()
            .map(|&symbol| grammar.name(symbol))
            .collect();
        words.insert(self.dot as usize, "•");
        format!(
            "{}: {}",
            grammar.nonterminals[rule.lhs].name,
            words.join(" ")
        )
    }
}

/// The items of `kernel`, and then those of its closure in the order found.
pub fn closure(grammar: &Grammar, kernel: &[Item]) -> Vec<Item> {
    let mut closer = Closer::new(grammar);
    closer.close(kernel);
    closer.items
}

/// Computes the closures of many kernels, and reuses its buffers between them.
pub(super) struct Closer<'g> {
    grammar: &'g Grammar,
    items: Vec<Item>,
    /// The value of `round` when each nonterminal was last expanded. That saves clearing a set for
    /// each closure.
    expanded: IndexVec<NonterminalId, usize>,
    round: usize,
}

impl<'g> Closer<'g> {
    pub(super) fn new(grammar: &'g Grammar) -> Self {
        Self {
            grammar,
            items: Vec::new(),
            expanded: IndexVec::filled(0, grammar.nonterminals.len()),
            round: 0,
        }
    }

    pub(super) fn close(&mut self, kernel: &[Item]) -> &[Item] {
        self.round += 1;
        self.items.clear();
        self.items.extend_from_slice(kernel);
        let mut next = 0;
        while next < self.items.len() {
            if let [Symbol::Nonterminal(nonterminal), ..] = *self.items[next].rest(self.grammar) {
                if self.expanded[nonterminal] != self.round {
                    self.expanded[nonterminal] = self.round;
                    let rules = &self.grammar.nonterminals[nonterminal].rules;
                    self.items
                        .extend(rules.iter().map(|&rule| Item::start_of(rule)));
                }
            }
            next += 1;
        }
        &self.items
    }
}
