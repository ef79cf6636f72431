//! Skips unit reductions (after Pager, "Eliminating unit productions from LR parsers", 1977).
//!
//! In C, an identifier before `;` is reduced through a chain of rules such as `unary: postfix` that
//! only pass its value on. This follows such chains when the parser is generated, so at run time
//! each is one look-up. A *link* is one rule of a chain: a pass-through rule whose symbol is a
//! nonterminal.
//!
//! After the goto from state `p` on `B`, reducing by the link `A: B` only replaces the top of the
//! stack by the goto from `p` on `A`. If that is all the state can do, the first goto is redirected
//! to the second. If it depends on the lookahead, the goto is redirected to a new node. That node
//! follows the links for each token, and does what the state at the end would do. With these
//! rules, the goto on `atom` leads to one node that shifts both `'*'` and `'+'`:
//!
//! ```text
//! sum: sum '+' product | product ;
//! product: product '*' atom | atom ;
//! ```
//!
//! Invariant: a new node can stand on the stack for any of the states that it merges. So it has the
//! gotos of them all, and is only made if those agree and none of the states shifts `error`.

use lrgen_core::grammar::{Grammar, NonterminalId, RuleId, Symbol, TokenId};
use lrgen_core::index::{Id, IndexVec};
use lrgen_core::table::{StateId, Table};
use rustc_hash::FxHashMap;

use super::plan::{Node, NodeId, NodeKind, Op, Plan};

/// The new nodes may hold this many entries and gotos, plus half as many as the table has entries.
const BASE_BUDGET: usize = 30_000;

pub(super) fn skip(
    grammar: &Grammar,
    table: &Table,
    pass_through: &IndexVec<RuleId, bool>,
    plan: &mut Plan,
) {
    let is_link = |rule: RuleId| {
        pass_through[rule] && matches!(grammar.rules[rule].rhs[0], Symbol::Nonterminal(_))
    };
    let links = (table.rows.iter())
        .map(|row| {
            row.reductions
                .iter()
                .map(|&(rule, _)| rule)
                .filter(|&rule| is_link(rule))
                .collect()
        })
        .collect();
    let mut skipper = Skipper {
        grammar,
        table,
        links,
        budget: BASE_BUDGET
            + plan
                .entries
                .iter()
                .map(|entries| entries.len())
                .sum::<usize>()
                / 2,
        members: table
            .rows
            .entries()
            .map(|(state, row)| Vec::from_iter((!row.gotos.is_empty()).then_some(state)))
            .collect(),
        plan,
        merged: FxHashMap::default(),
        pending: Vec::new(),
        visits: IndexVec::filled(None, grammar.nonterminals.len()),
    };
    // If all of a nonterminal's rules are links, skipping jumps over its gotos. They are redirected
    // only as parts of longer chains.
    let is_reduced: IndexVec<NonterminalId, bool> = grammar
        .nonterminals
        .iter()
        .map(|nonterminal| !nonterminal.rules.iter().all(|&rule| is_link(rule)))
        .collect();
    for (state, row) in table.rows.entries() {
        for &(nonterminal, _) in row
            .gotos
            .iter()
            .filter(|(nonterminal, _)| is_reduced[*nonterminal])
        {
            skipper.redirect(state, nonterminal);
        }
    }
    skipper.give_gotos();
}

struct Skipper<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    plan: &'a mut Plan,
    /// For each state, its reductions by a pass-through rule of one nonterminal.
    links: IndexVec<StateId, Vec<RuleId>>,
    /// For each node, the states with gotos that it stands for.
    members: IndexVec<NodeId, Vec<StateId>>,
    /// The node for a state, given where each of its links leads.
    merged: FxHashMap<(StateId, Vec<NodeId>), NodeId>,
    /// For each nonterminal, the last state from which `redirect` visited its goto.
    visits: IndexVec<NonterminalId, Option<StateId>>,
    /// The stack of `redirect`'s depth-first search. The flag says that the gotos further along the
    /// chain are done.
    pending: Vec<(NonterminalId, bool)>,
    budget: usize,
}

impl Skipper<'_> {
    fn slot(&self, from: StateId, nonterminal: NonterminalId) -> usize {
        let found = self.table.rows[from]
            .gotos
            .binary_search_by_key(&nonterminal, |&(key, _)| key);
        found.expect("a pass-through rule uncovers a state with its goto")
    }

    /// Redirects the goto from `from` on `first`, after the gotos further along its chains. If
    /// links form a cycle, one goto of it is used before it is redirected, which is correct and
    /// only skips less.
    fn redirect(&mut self, from: StateId, first: NonterminalId) {
        let node = NodeId::new(from.index());
        self.pending.push((first, false));
        while let Some((nonterminal, is_ready)) = self.pending.pop() {
            let slot = self.slot(from, nonterminal);
            let target = self.table.rows[from].gotos[slot].1;
            let above = self.links[target]
                .iter()
                .map(|&rule| self.grammar.rules[rule].lhs);
            if is_ready {
                let ends = above
                    .map(|above| self.plan.nodes[node].gotos[self.slot(from, above)].1)
                    .collect();
                self.plan.nodes[node].gotos[slot].1 = self.node_for(target, ends);
            } else if self.visits[nonterminal].replace(from) != Some(from) && above.len() > 0 {
                self.pending.push((nonterminal, true));
                self.pending.extend(above.map(|above| (above, false)));
            }
        }
    }

    /// The node that acts as `state` does when its links lead to `ends`.
    fn node_for(&mut self, state: StateId, ends: Vec<NodeId>) -> NodeId {
        let plain = NodeId::new(state.index());
        if let NodeKind::Fused(_) = self.plan.nodes[plain].kind {
            return ends[0];
        }
        let key = (state, ends);
        if let Some(&known) = self.merged.get(&key) {
            return known;
        }
        let node = self.merge(state, &key.1).unwrap_or(plain);
        self.merged.insert(key, node);
        node
    }

    fn merge(&mut self, state: StateId, ends: &[NodeId]) -> Option<NodeId> {
        let plain = NodeId::new(state.index());
        let parts = || ends.iter().copied().chain([plain]);
        let mut members: Vec<StateId> = parts()
            .flat_map(|part| &self.members[part])
            .copied()
            .collect();
        members.sort_unstable();
        members.dedup();
        let cost = parts()
            .map(|part| self.plan.entries[self.plan.nodes[part].entries].len())
            .sum::<usize>()
            + members
                .iter()
                .map(|&member| self.table.rows[member].gotos.len())
                .sum::<usize>();
        self.budget = self.budget.checked_sub(cost + 1)?;
        if parts().any(|part| matches!(self.op(part, TokenId::ERROR), Op::Shift(_)))
            || !self.gotos_agree(&members)
        {
            return None;
        }

        let end_of = |op: Op| {
            self.links[state]
                .iter()
                .position(|&rule| op == Op::Reduce(rule))
                .map(|link| ends[link])
        };
        let own_default = self.plan.nodes[plain].default;
        let default = end_of(own_default).map_or(own_default, |end| self.plan.nodes[end].default);
        let listed = |part: NodeId| {
            self.plan.entries[self.plan.nodes[part].entries]
                .iter()
                .map(|&(token, _)| token)
        };
        let mut tokens: Vec<TokenId> = listed(plain)
            .chain(end_of(own_default).into_iter().flat_map(listed))
            .collect();
        tokens.sort();
        tokens.dedup();
        let final_op = |token| {
            let op = self.op(plain, token);
            (token, end_of(op).map_or(op, |end| self.op(end, token)))
        };
        let entries: Vec<_> = tokens
            .into_iter()
            .map(final_op)
            .filter(|&(_, op)| op != default)
            .collect();

        let entries = self.plan.share(&entries);
        self.members.push(members);
        Some(
            self.plan.nodes.push(Node {
                kind: NodeKind::NeedsLookahead,
                default,
                entries,
                state,
                links: self.links[state]
                    .iter()
                    .copied()
                    .zip(ends.iter().copied())
                    .collect(),
                gotos: Vec::new(),
            }),
        )
    }

    fn op(&self, node: NodeId, token: TokenId) -> Op {
        let node = &self.plan.nodes[node];
        let entries = &self.plan.entries[node.entries];
        entries
            .binary_search_by_key(&token, |&(token, _)| token)
            .map_or(node.default, |found| entries[found].1)
    }

    fn gotos_agree(&self, members: &[StateId]) -> bool {
        let mut gotos: Vec<_> = members
            .iter()
            .flat_map(|&member| &self.table.rows[member].gotos)
            .collect();
        gotos.sort();
        gotos
            .windows(2)
            .all(|pair| pair[0].0 != pair[1].0 || pair[0].1 == pair[1].1)
    }

    /// Gives each new node its members' gotos, now that those are redirected.
    fn give_gotos(self) {
        for (node, members) in self.members.entries().skip(self.table.rows.len()) {
            let of_member = |member: &StateId| &self.plan.nodes[NodeId::new(member.index())].gotos;
            let mut gotos: Vec<_> = members.iter().flat_map(of_member).copied().collect();
            gotos.sort();
            gotos.dedup_by_key(|&mut (nonterminal, _)| nonterminal);
            self.plan.nodes[node].gotos = gotos;
        }
    }
}
