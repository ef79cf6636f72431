//! The table with its default reductions chosen and its rows shared, before anything is numbered.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use lrgen_core::define_id;
use lrgen_core::grammar::{Grammar, NonterminalId, RuleId, TokenId};
use lrgen_core::index::{Id, IndexVec};
use lrgen_core::table::{Action, Row, Splits, StateId, Table};
use rustc_hash::FxHashMap;

/// The ways in which the packed tables may differ from the plain table.
pub(crate) struct Optimizations {
    pub(crate) defaults: Defaults,
    /// Whether states that do no work may be left out. Those are the states that can only reduce
    /// ([`NodeKind::Fused`]), and the states in chains of pass-through rules.
    pub(crate) skip_states: bool,
    /// The unit rules whose reduction does nothing to the values, and so may be skipped.
    pub(crate) pass_through: IndexVec<RuleId, bool>,
    /// The entries that must keep all their actions.
    pub(crate) splits: Splits,
}

define_id! {
    /// A state of a [`Plan`]. It is called a node to tell it from the table's states. The first
    /// nodes are those states, with the same numbers, and skipping chains adds more.
    pub(super) NodeId
}
define_id! {
    /// A list of entries, which nodes with equal lists share.
    pub(super) EntriesId
}

/// Which states reduce on a token that they have no action for, as Bison's `lr.default-reduction`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Defaults {
    /// Every state that can reduce. Its default is the rule that has the most lookaheads.
    Most,
    /// Only the states whose one action is a reduction.
    Forced,
    /// Only the states whose one action was a reduction even before conflicts were resolved.
    Consistent,
    /// No state.
    Accepting,
}

impl Defaults {
    /// Each state's default reduction.
    fn rules(self, table: &Table) -> IndexVec<StateId, Option<RuleId>> {
        let rule = |row: &Row| match self {
            Self::Most => row.default_reduction(),
            Self::Forced | Self::Consistent => row.only_reduction(),
            Self::Accepting => None,
        };
        let mut rules: IndexVec<StateId, _> = table.rows.iter().map(rule).collect();
        if self == Self::Consistent {
            let resolved = table.settlements().iter().map(|settled| settled.state);
            for state in resolved.chain(table.conflicts().iter().map(|conflict| conflict.state)) {
                rules[state] = None;
            }
        }
        rules
    }
}

/// What a node does on a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Op {
    Shift(NodeId),
    Reduce(RuleId),
    Accept,
    Error,
    /// The actions in [`Plan::choices`] from this index up to an `Error`.
    Split(usize),
}

/// Hashing rows is much of the work of packing, so this hashes one word where `derive` would hash
/// two.
impl Hash for Op {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_usize(match *self {
            Self::Shift(node) => node.index(),
            Self::Reduce(rule) => !rule.index(),
            Self::Split(index) => index,
            Self::Accept | Self::Error => 0,
        });
    }
}

/// The exceptions to a node's default, sorted by token.
pub(super) type Entries = Rc<[(TokenId, Op)]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum NodeKind {
    /// It needs the next token to choose its action.
    NeedsLookahead,
    /// It reduces whatever comes next, but is still pushed. Either its rule is empty, so that it
    /// stays on the stack under the result, or states may not be skipped.
    ReducesAtOnce(RuleId),
    /// It reduces whatever comes next, which pops it again at once. So it needs no row: a shift or
    /// goto to it is stored as the rule to reduce.
    Fused(RuleId),
}

#[derive(Debug)]
pub(super) struct Node {
    pub(super) kind: NodeKind,
    pub(super) default: Op,
    pub(super) entries: EntriesId,
    /// The table's state that it stands for. For a node that skips a chain, this is the chain's
    /// first.
    pub(super) state: StateId,
    /// For a node that skips a chain, the node to which each link of `state` leads.
    pub(super) links: Vec<(RuleId, NodeId)>,
    /// Sorted by nonterminal.
    pub(super) gotos: Vec<(NonterminalId, NodeId)>,
}

#[derive(Default)]
pub(super) struct Plan {
    pub(super) nodes: IndexVec<NodeId, Node>,
    pub(super) entries: IndexVec<EntriesId, Entries>,
    known_entries: FxHashMap<Entries, EntriesId>,
    pub(super) choices: Vec<Op>,
    known_choices: FxHashMap<Vec<Op>, usize>,
}

impl Plan {
    pub(super) fn new(grammar: &Grammar, table: &Table, optimizations: &Optimizations) -> Self {
        let mut defaults = optimizations.defaults.rules(table);
        if table.loops_with_defaults(grammar, |state| defaults[state]) {
            defaults = Defaults::Accepting.rules(table);
        }
        let splits = &optimizations.splits;
        let kind = |state: StateId| match table.rows[state].only_reduction().and(defaults[state]) {
            None => NodeKind::NeedsLookahead,
            Some(_) if !splits.of_state(state).is_empty() => NodeKind::NeedsLookahead,
            Some(rule) if optimizations.skip_states && !grammar.rules[rule].rhs.is_empty() => {
                NodeKind::Fused(rule)
            }
            Some(rule) => NodeKind::ReducesAtOnce(rule),
        };
        // All the fused states of one rule are the same node, which makes more rows equal.
        let mut fused: IndexVec<RuleId, Option<NodeId>> =
            IndexVec::filled(None, grammar.rules.len());
        let node_of: IndexVec<StateId, NodeId> = (table.rows.ids())
            .map(|state| match kind(state) {
                NodeKind::Fused(rule) => *fused[rule].get_or_insert(NodeId::new(state.index())),
                _ => NodeId::new(state.index()),
            })
            .collect();

        let mut plan = Self::default();
        let mut entries = Vec::new();
        for (state, row) in table.rows.entries() {
            let mut default = defaults[state];
            list_exceptions(row, default, &node_of, &mut entries);
            for split in &splits.all[splits.of_state(state)] {
                let entry = (split.token, plan.split(&split.actions, &node_of));
                match entries.binary_search_by_key(&split.token, |it| it.0) {
                    Ok(index) => entries[index] = entry,
                    Err(index) => entries.insert(index, entry),
                }
            }
            if default.is_none() {
                default = list_errors_instead(grammar, row, &mut entries);
            }
            let node = Node {
                kind: kind(state),
                default: default.map_or(Op::Error, Op::Reduce),
                entries: plan.share(&entries),
                state,
                links: Vec::new(),
                gotos: row
                    .gotos
                    .iter()
                    .map(|&(nonterminal, target)| (nonterminal, node_of[target]))
                    .collect(),
            };
            plan.nodes.push(node);
        }
        plan
    }

    fn split(&mut self, actions: &[Action], node_of: &IndexVec<StateId, NodeId>) -> Op {
        let ops = actions.iter().map(|action| match *action {
            Action::Shift(target) => Op::Shift(node_of[target]),
            Action::Reduce(rule) => Op::Reduce(rule),
            Action::Accept => Op::Accept,
            Action::Forbid => Op::Error,
        });
        let ops = Vec::from_iter(ops.chain([Op::Error]));
        Op::Split(*self.known_choices.entry(ops).or_insert_with_key(|ops| {
            self.choices.extend(ops);
            self.choices.len() - ops.len()
        }))
    }

    pub(super) fn share(&mut self, entries: &[(TokenId, Op)]) -> EntriesId {
        if let Some(&known) = self.known_entries.get(entries) {
            return known;
        }
        let id = self.entries.push(entries.into());
        self.known_entries.insert(Rc::clone(&self.entries[id]), id);
        id
    }

    /// All that a node can do, with repeats.
    pub(super) fn ops(&self, node: NodeId) -> impl Iterator<Item = Op> {
        let node = &self.nodes[node];
        self.entries[node.entries]
            .iter()
            .map(|&(_, op)| op)
            .chain([node.default])
    }
}

fn list_exceptions(
    row: &Row,
    default: Option<RuleId>,
    node_of: &IndexVec<StateId, NodeId>,
    entries: &mut Vec<(TokenId, Op)>,
) {
    entries.clear();
    entries.extend(row.accepts.then_some((TokenId::END, Op::Accept)));
    entries.extend(
        row.shifts
            .iter()
            .map(|&(token, target)| (token, Op::Shift(node_of[target]))),
    );
    let sorted = entries.len();
    for (rule, tokens) in row
        .reductions
        .iter()
        .filter(|(rule, _)| Some(*rule) != default)
    {
        entries.extend(tokens.iter().map(|token| (token, Op::Reduce(*rule))));
    }
    if default.is_some() {
        entries.extend(row.forbidden.iter().map(|&token| (token, Op::Error)));
    }
    if entries.len() > sorted {
        entries.sort_by_key(|&(token, _)| token);
    }
}

/// Makes a row without a default reduction smaller, if it reduces one rule on more tokens than it
/// refuses. The errors are then listed, and the rule is returned as the default. The row acts the
/// same on every token.
fn list_errors_instead(
    grammar: &Grammar,
    row: &Row,
    entries: &mut Vec<(TokenId, Op)>,
) -> Option<RuleId> {
    // The last column is for tokens that the grammar does not know.
    let width = grammar.tokens.len() + 1;
    let (rule, tokens) = (row.reductions.iter()).max_by_key(|(_, tokens)| tokens.len())?;
    if tokens.len() <= width - entries.len() {
        return None;
    }
    let mut ops = vec![Op::Error; width];
    for (token, op) in entries.drain(..) {
        ops[token.index()] = op;
    }
    entries.extend(
        (0..)
            .map(TokenId::new)
            .zip(ops)
            .filter(|&(_, op)| op != Op::Reduce(*rule)),
    );
    Some(*rule)
}
