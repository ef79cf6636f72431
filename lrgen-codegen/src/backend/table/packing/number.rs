//! Numbers the nodes and rules that a parse can still reach, as the runtime expects.
//!
//! A *code* is what the runtime has on its stack, and a *step* is a reduction. The codes come in
//! four groups: nodes that need a lookahead and have no gotos, those that need one and have gotos,
//! nodes that reduce at once, and rules. So the nodes with gotos are adjacent, which keeps the goto
//! columns short. Each code of the last two groups is also a step.

use lrgen_core::define_id;
use lrgen_core::grammar::{Grammar, NonterminalId, RuleId, TokenId};
use lrgen_core::index::{Id, IndexVec, distinct};
use lrgen_core::table::{Action, StateId, Table};

use super::plan::{NodeId, NodeKind, Op, Plan};

define_id! {
    /// What can be on top of the runtime's stack.
    pub(crate) CodeId
}
define_id! {
    /// A reduction as the runtime numbers it.
    pub(crate) StepId
}

pub(crate) struct Numbering {
    /// How many codes need the next token. The runtime calls this `LOOKING`.
    pub(crate) lookahead_codes: usize,
    /// The table's state behind each code that can be pushed.
    pub(crate) states: IndexVec<CodeId, StateId>,
    /// The rule that each step reduces.
    pub(crate) steps: IndexVec<StepId, RuleId>,
    /// The initial code of each start symbol.
    pub(crate) starts: Vec<CodeId>,
    pub(super) nodes: IndexVec<CodeId, NodeId>,
    /// The state and the links of each node.
    chains: IndexVec<NodeId, (StateId, Vec<(RuleId, NodeId)>)>,
    node_codes: IndexVec<NodeId, Option<CodeId>>,
    rule_steps: IndexVec<RuleId, Option<StepId>>,
}

impl Numbering {
    pub(super) fn new(grammar: &Grammar, plan: &Plan) -> Self {
        let Reach {
            nodes: reached,
            rules,
            ..
        } = Reach::new(grammar, plan);
        let rank = |node: NodeId| match plan.nodes[node].kind {
            NodeKind::NeedsLookahead => Some(usize::from(!plan.nodes[node].gotos.is_empty())),
            NodeKind::ReducesAtOnce(_) => Some(2),
            NodeKind::Fused(_) => None,
        };
        let ranked = |wanted| {
            reached
                .entries()
                .filter(move |&(node, &is)| is && rank(node) == Some(wanted))
        };
        let nodes: IndexVec<CodeId, NodeId> =
            (0..3).flat_map(ranked).map(|(node, _)| node).collect();

        let mut steps: IndexVec<StepId, RuleId> = IndexVec::new();
        let mut node_codes = IndexVec::filled(None, plan.nodes.len());
        for (code, &node) in nodes.entries() {
            node_codes[node] = Some(code);
            if let NodeKind::ReducesAtOnce(rule) = plan.nodes[node].kind {
                steps.push(rule);
            }
        }
        let lookahead_codes = nodes.len() - steps.len();
        let rule_steps: IndexVec<RuleId, _> = rules
            .entries()
            .map(|(rule, used)| used.then(|| steps.push(rule)))
            .collect();
        for (id, node) in plan.nodes.entries() {
            if let NodeKind::Fused(rule) = node.kind {
                node_codes[id] =
                    rule_steps[rule].map(|step| CodeId::new(lookahead_codes + step.index()));
            }
        }
        Self {
            lookahead_codes,
            states: nodes.iter().map(|&node| plan.nodes[node].state).collect(),
            starts: node_codes
                .iter()
                .take(grammar.starts.len())
                .flatten()
                .copied()
                .collect(),
            steps,
            nodes,
            chains: plan
                .nodes
                .iter()
                .map(|it| (it.state, it.links.clone()))
                .collect(),
            node_codes,
            rule_steps,
        }
    }

    /// The states that `code` stands for.
    pub(crate) fn chain(&self, code: CodeId) -> Vec<StateId> {
        let (mut nodes, mut next) = (vec![self.nodes[code]], 0);
        while let Some(&node) = nodes.get(next) {
            for &(_, end) in &self.chains[node].1 {
                if !nodes.contains(&end) {
                    nodes.push(end);
                }
            }
            next += 1;
        }
        distinct(nodes.into_iter().map(|node| self.chains[node].0))
    }

    /// The one of those that decides what to do with `token`.
    pub(crate) fn shifter(&self, table: &Table, code: CodeId, token: TokenId) -> StateId {
        let mut node = self.nodes[code];
        loop {
            let (state, links) = &self.chains[node];
            let is_taken = |&&(rule, _): &&(RuleId, NodeId)| {
                table.action(*state, token) == Some(Action::Reduce(rule))
            };
            match links.iter().find(is_taken) {
                Some(&(_, end)) => node = end,
                None => return *state,
            }
        }
    }

    pub(super) fn code(&self, node: NodeId) -> usize {
        self.node_codes[node]
            .expect("a reached node has a code")
            .index()
    }

    /// An op as the runtime's `Tables::action` returns it.
    pub(super) fn action(&self, op: Op) -> usize {
        let codes = self.lookahead_codes + self.steps.len();
        match op {
            Op::Shift(node) => self.code(node),
            Op::Reduce(rule) => {
                codes
                    + self.rule_steps[rule]
                        .expect("a reached rule has a step")
                        .index()
            }
            Op::Accept => codes + self.steps.len(),
            Op::Error => codes + self.steps.len() + 1,
            Op::Split(index) => codes + self.steps.len() + 2 + index,
        }
    }
}

/// The nodes and rules that a parse can reach. A goto is followed only once some reachable rule
/// reduces to its nonterminal.
struct Reach {
    nodes: IndexVec<NodeId, bool>,
    /// The rules that need a step of their own.
    rules: IndexVec<RuleId, bool>,
    /// The gotos that wait for a nonterminal to be reduced; `None` once it is.
    waiting: IndexVec<NonterminalId, Option<Vec<NodeId>>>,
    pending: Vec<NodeId>,
}

impl Reach {
    fn new(grammar: &Grammar, plan: &Plan) -> Self {
        let mut reach = Self {
            nodes: IndexVec::filled(false, plan.nodes.len()),
            rules: IndexVec::filled(false, grammar.rules.len()),
            waiting: IndexVec::filled(Some(Vec::new()), grammar.nonterminals.len()),
            pending: plan.nodes.ids().take(grammar.starts.len()).collect(),
        };
        // A split's actions count as reached, since all lists are written out.
        plan.choices.iter().for_each(|&op| reach.take(grammar, op));
        let mut seen_entries = IndexVec::filled(false, plan.entries.len());
        while let Some(id) = reach.pending.pop() {
            if std::mem::replace(&mut reach.nodes[id], true) {
                continue;
            }
            let node = &plan.nodes[id];
            match node.kind {
                NodeKind::ReducesAtOnce(rule) => reach.reduce_to(grammar.rules[rule].lhs),
                _ if std::mem::replace(&mut seen_entries[node.entries], true) => {
                    reach.take(grammar, node.default)
                }
                _ => plan.ops(id).for_each(|op| reach.take(grammar, op)),
            }
            for &(nonterminal, target) in &node.gotos {
                reach.waiting[nonterminal]
                    .as_mut()
                    .unwrap_or(&mut reach.pending)
                    .push(target);
            }
        }
        reach
    }

    fn take(&mut self, grammar: &Grammar, op: Op) {
        match op {
            Op::Shift(target) if !self.nodes[target] => self.pending.push(target),
            Op::Reduce(rule) => {
                self.rules[rule] = true;
                self.reduce_to(grammar.rules[rule].lhs);
            }
            _ => {}
        }
    }

    fn reduce_to(&mut self, nonterminal: NonterminalId) {
        self.pending
            .extend(self.waiting[nonterminal].take().unwrap_or_default());
    }
}
