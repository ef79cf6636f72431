//! Lays a numbered plan out in flat arrays.

use lrgen_core::grammar::{Grammar, NonterminalId};
use lrgen_core::index::{Id, IndexVec, distinct};

use super::displace::displace;
use super::number::Numbering;
use super::plan::{EntriesId, Node, Plan};

/// Up to this many cells, the action table is kept whole, which saves a load and a check.
const DENSE_CELLS: usize = 24_000;

/// Two numbers in each word, so that one load fetches both.
pub(crate) struct Pairs {
    pub(crate) words: Vec<u64>,
    pub(crate) low_bits: u32,
}

impl Pairs {
    /// Packs pairs of `(high, low)`.
    fn new(pairs: &[(usize, usize)]) -> Self {
        let largest_low = pairs.iter().map(|&(_, low)| low).max().unwrap_or(0);
        let low_bits = usize::BITS - largest_low.leading_zeros();
        Self {
            words: pairs
                .iter()
                .map(|&(high, low)| (high as u64) << low_bits | low as u64)
                .collect(),
            low_bits,
        }
    }
}

pub(crate) enum ActionTable {
    /// An action for each lookahead code and each of `width` tokens.
    Dense { width: usize, cells: Vec<u64> },
    /// Displaced rows.
    Sparse {
        /// For each lookahead code, its offset and its default action.
        rows: Pairs,
        /// An action and the token that it is for.
        entries: Pairs,
    },
}

/// Where reducing to a nonterminal leads.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Goto {
    /// To this code, from every state.
    Only(usize),
    /// To the entry of the goto column at this offset, for the state that the reduction uncovers.
    Column(usize),
}

pub(crate) struct Packed {
    pub(crate) numbering: Numbering,
    pub(crate) goto_of: IndexVec<NonterminalId, Goto>,
    pub(crate) actions: ActionTable,
    /// For each step, the offset of its nonterminal in `gotos`, and its length.
    pub(crate) steps: Pairs,
    /// Displaced columns. A goto is never missing, so they need no check and no default.
    pub(crate) gotos: Vec<u64>,
    /// The first code with a goto; columns start there.
    pub(crate) first_with_goto: usize,
    /// The lists of actions that a GLR parser's splits refer to.
    pub(crate) choices: Vec<u64>,
}

impl Packed {
    /// Whether a parse can split.
    pub(crate) fn splits(&self) -> bool {
        !self.choices.is_empty()
    }

    pub(super) fn new(grammar: &Grammar, plan: &Plan, numbering: Numbering) -> Self {
        // The last column is for tokens that the grammar does not know.
        let width = grammar.tokens.len() + 1;
        // If the width is a power of two, finding a row takes a bit shift and no multiplication.
        let mut dense_widths = [width.next_power_of_two(), width].into_iter();
        let actions =
            match dense_widths.find(|width| numbering.lookahead_codes * width <= DENSE_CELLS) {
                Some(width) => dense(plan, &numbering, width),
                None => sparse(plan, &numbering, width),
            };
        Self::with_actions(grammar, plan, numbering, actions)
    }

    pub(super) fn with_actions(
        grammar: &Grammar,
        plan: &Plan,
        numbering: Numbering,
        actions: ActionTable,
    ) -> Self {
        let first_with_goto = numbering
            .nodes
            .iter()
            .take_while(|&&node| plan.nodes[node].gotos.is_empty())
            .count();
        let (gotos, offsets, goto_of) = goto_columns(grammar, plan, &numbering, first_with_goto);
        let step = |&rule| {
            (
                offsets[grammar.rules[rule].lhs],
                grammar.rules[rule].rhs.len(),
            )
        };
        let steps = Pairs::new(&numbering.steps.iter().map(step).collect::<Vec<_>>());
        Self {
            choices: plan
                .choices
                .iter()
                .map(|&op| numbering.action(op) as u64)
                .collect(),
            numbering,
            goto_of,
            actions,
            steps,
            gotos,
            first_with_goto,
        }
    }
}

fn lookahead_nodes<'a>(plan: &'a Plan, numbering: &'a Numbering) -> impl Iterator<Item = &'a Node> {
    numbering
        .nodes
        .iter()
        .take(numbering.lookahead_codes)
        .map(|&node| &plan.nodes[node])
}

pub(super) fn dense(plan: &Plan, numbering: &Numbering, width: usize) -> ActionTable {
    let mut cells = Vec::new();
    for node in lookahead_nodes(plan, numbering) {
        let offset = cells.len();
        cells.resize(offset + width, numbering.action(node.default) as u64);
        for &(token, op) in plan.entries[node.entries].iter() {
            cells[offset + token.index()] = numbering.action(op) as u64;
        }
    }
    ActionTable::Dense { width, cells }
}

pub(super) fn sparse(plan: &Plan, numbering: &Numbering, width: usize) -> ActionTable {
    let used = distinct(lookahead_nodes(plan, numbering).map(|node| node.entries));
    let columns = |&id: &EntriesId| {
        plan.entries[id]
            .iter()
            .map(|(token, _)| token.index() as u32)
            .collect()
    };
    let offsets = displace(&used.iter().map(columns).collect::<Vec<_>>());

    let free_slot = (0, width);
    let mut entries = vec![free_slot; offsets.iter().max().unwrap_or(&0) + width];
    let mut offset_of: IndexVec<EntriesId, usize> = IndexVec::filled(0, plan.entries.len());
    for (&id, &offset) in used.iter().zip(&offsets) {
        offset_of[id] = offset;
        for &(token, op) in plan.entries[id].iter() {
            entries[offset + token.index()] = (numbering.action(op), token.index());
        }
    }
    let row = |node: &Node| (offset_of[node.entries], numbering.action(node.default));
    let rows: Vec<_> = lookahead_nodes(plan, numbering).map(row).collect();
    ActionTable::Sparse {
        rows: Pairs::new(&rows),
        entries: Pairs::new(&entries),
    }
}

/// The displaced goto columns, the offset of each nonterminal's column, and the cheapest way to
/// find each nonterminal's goto.
fn goto_columns(
    grammar: &Grammar,
    plan: &Plan,
    numbering: &Numbering,
    first: usize,
) -> (
    Vec<u64>,
    IndexVec<NonterminalId, usize>,
    IndexVec<NonterminalId, Goto>,
) {
    let mut is_reduced: IndexVec<NonterminalId, bool> =
        IndexVec::filled(false, grammar.nonterminals.len());
    numbering
        .steps
        .iter()
        .for_each(|&rule| is_reduced[grammar.rules[rule].lhs] = true);
    let mut sources: IndexVec<NonterminalId, Vec<u32>> =
        IndexVec::filled(Vec::new(), is_reduced.len());
    let mut targets: IndexVec<NonterminalId, Vec<usize>> =
        IndexVec::filled(Vec::new(), is_reduced.len());
    for (source, &node) in numbering.nodes.iter().skip(first).enumerate() {
        for &(nonterminal, target) in plan.nodes[node]
            .gotos
            .iter()
            .filter(|(nonterminal, _)| is_reduced[*nonterminal])
        {
            sources[nonterminal].push(source as u32);
            targets[nonterminal].push(numbering.code(target));
        }
    }
    let offsets: IndexVec<NonterminalId, usize> = displace(&sources).into();
    let mut gotos = Vec::new();
    for (nonterminal, &offset) in offsets.entries() {
        for (&source, &target) in sources[nonterminal].iter().zip(&targets[nonterminal]) {
            let slot = offset + source as usize;
            gotos.resize(gotos.len().max(slot + 1), 0);
            gotos[slot] = target as u64;
        }
    }
    let goto = |(targets, &offset): (&Vec<usize>, &usize)| match targets.split_first() {
        Some((&first, rest)) if rest.iter().all(|&target| target == first) => Goto::Only(first),
        _ => Goto::Column(offset),
    };
    let goto_of = targets.iter().zip(&offsets).map(goto).collect();
    (gotos, offsets, goto_of)
}
