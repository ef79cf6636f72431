//! Derivation trees, kept flat so that no depth can overflow the stack.

use crate::automaton::Item;
use crate::diagnostic::BracketedInput;
use crate::grammar::{Grammar, NonterminalId, RuleId, Symbol, TokenId};
use crate::wording::Names;

/// What a node of a [`Derivation`] stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NodeKind {
    /// A rule. Its children are its right side, with the [`Dot`](Self::Dot) perhaps among them.
    Rule(RuleId),
    /// A symbol of the input: a token, or a nonterminal that stands for any text of its own.
    Leaf(Symbol),
    /// A nonterminal that derives nothing here.
    Empty(NonterminalId),
    /// Where the parser must choose.
    Dot,
}

/// One node of a [`Derivation`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Node {
    /// What it stands for.
    pub kind: NodeKind,
    /// How many nodes lie above it.
    pub depth: usize,
}

impl Node {
    /// The symbol that the node derives from; `None` for the dot.
    pub fn symbol(self, grammar: &Grammar) -> Option<Symbol> {
        match self.kind {
            NodeKind::Rule(rule) => Some(Symbol::Nonterminal(grammar.rules[rule].lhs)),
            NodeKind::Leaf(symbol) => Some(symbol),
            NodeKind::Empty(nonterminal) => Some(Symbol::Nonterminal(nonterminal)),
            NodeKind::Dot => None,
        }
    }

    /// What to write for the node: its symbol in the user's spelling, or `•`.
    pub fn label(self, grammar: &Grammar) -> &str {
        let symbol = self.symbol(grammar);
        symbol.map_or(BracketedInput::DOT, |it| Names::new(grammar).symbol(it))
    }
}

/// A derivation tree with one dot in it.
///
/// The symbols before the dot are the parser's stack, and the first after it is the conflict's token.
/// If the root is `$accept`, its last child is `$end`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Derivation {
    nodes: Vec<Node>,
}

/// How a derivation treats one symbol after the dot: it leaves it as it is, erases it, or expands
/// it by a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Expansion {
    Leaf,
    Empty,
    Expanded(RuleId),
}

/// The choices that a search made, from which a [`Derivation`] is built.
#[derive(Clone, Debug, Default)]
pub(super) struct Skeleton {
    /// The item with the dot, and then each item that it is nested in.
    pub(super) spine: Vec<Item>,
    /// One for each symbol after the dot, in preorder. Symbols beyond the end of this list are
    /// leaves.
    pub(super) expansions: Vec<Expansion>,
}

/// The symbols after the dot of `item`. A start rule is followed by `$end`.
pub(super) fn rest(
    grammar: &Grammar,
    item: Item,
) -> impl DoubleEndedIterator<Item = Symbol> + Clone {
    let is_start = grammar.rules[item.rule].lhs == NonterminalId::ACCEPT;
    let end = is_start.then_some(Symbol::Token(TokenId::END));
    item.rest(grammar).iter().copied().chain(end)
}

impl Skeleton {
    /// For each item of the spine, from the inside out, the item that has its dot before what is
    /// still to be derived. In an outer item, that is what follows the nested rule.
    pub(super) fn remainders(&self) -> impl Iterator<Item = Item> {
        let outer = self.spine[1..].iter().map(|item| item.advanced());
        self.spine[..1].iter().copied().chain(outer)
    }

    pub(super) fn derivation(&self, grammar: &Grammar) -> Derivation {
        let mut nodes = Vec::new();
        let mut add = |kind, depth| nodes.push(Node { kind, depth });
        for (depth, item) in self.spine.iter().rev().enumerate() {
            add(NodeKind::Rule(item.rule), depth);
            for &symbol in item.passed(grammar) {
                add(NodeKind::Leaf(symbol), depth + 1);
            }
        }
        add(NodeKind::Dot, self.spine.len());
        let mut expansions = self.expansions.iter();
        for (level, item) in self.remainders().enumerate() {
            let depth = self.spine.len() - level;
            let mut pending: Vec<_> = rest(grammar, item)
                .rev()
                .map(|next| (next, depth))
                .collect();
            while let Some((symbol, depth)) = pending.pop() {
                match (expansions.next(), symbol) {
                    (Some(&Expansion::Expanded(rule)), _) => {
                        add(NodeKind::Rule(rule), depth);
                        let children = grammar.rules[rule].rhs.iter().rev();
                        pending.extend(children.map(|&child| (child, depth + 1)));
                    }
                    (Some(Expansion::Empty), Symbol::Nonterminal(id)) => {
                        add(NodeKind::Empty(id), depth)
                    }
                    _ => add(NodeKind::Leaf(symbol), depth),
                }
            }
        }
        Derivation { nodes }
    }
}

impl Derivation {
    /// The nodes in preorder: the root first, and each node before its children.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// The positions in [`nodes`](Self::nodes) of the children of the node at `position`.
    pub fn children(&self, position: usize) -> impl Iterator<Item = usize> {
        let depth = self.nodes[position].depth;
        (position + 1..self.nodes.len())
            .take_while(move |&next| self.nodes[next].depth > depth)
            .filter(move |&next| self.nodes[next].depth == depth + 1)
    }

    /// The leaves before the dot, and those after it.
    pub fn leaves(&self) -> (Vec<Symbol>, Vec<Symbol>) {
        let mut parts = self
            .nodes
            .split(|node| node.kind == NodeKind::Dot)
            .map(|part| {
                let leaves = part.iter().filter_map(|node| match node.kind {
                    NodeKind::Leaf(symbol) => Some(symbol),
                    _ => None,
                });
                leaves.collect()
            });
        (
            parts.next().unwrap_or_default(),
            parts.next().unwrap_or_default(),
        )
    }

    /// The leaves and the dot, such as `exp '+' exp • '*' exp`. A long middle is left out.
    pub(crate) fn input_text(&self, names: &Names) -> String {
        let (before, after) = self.leaves();
        names.around_dot(&before, &after)
    }
}
