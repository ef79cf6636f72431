//! The subset construction. A state is the set of NFA nodes that read or accept.
//!
//! A pattern with a lazy repetition, such as `/\*.*?\*/`, must stop at its first match, as it does
//! in the `regex` crate. So its nodes are kept in the order in which a backtracking matcher would
//! try them, and those after the accepting node are dropped. Any other pattern matches as much as
//! it can.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::alphabet::{Alphabet, ClassId, Members};
use super::limit::{Exceeded, Limit};
use super::nfa::{Nfa, Node, NodeId};
use super::{Dfa, State, StateId};
use crate::grammar::{Lexicon, Matcher, PatternId};
use crate::index::{Id, IndexVec};

/// Whether a pattern ever wins a text that it matches, and which patterns beat it.
#[derive(Clone, Default)]
pub(super) struct WinRecord {
    pub won: bool,
    /// The first few patterns that beat it.
    pub lost_to: Vec<PatternId>,
}

const WINNERS_KEPT: usize = 4;
/// How many of the newest states are searched for the pattern that passed the limit.
const CULPRIT_SAMPLE: usize = 2_000;

struct Builder<'a> {
    nfa: &'a Nfa,
    lexicon: &'a Lexicon,
    limit: &'a mut Limit,
    subsets: IndexVec<StateId, Rc<[NodeId]>>,
    by_subset: FxHashMap<Rc<[NodeId]>, StateId>,
    /// States by the nodes that a move reaches, which saves following their forks again.
    by_seeds: FxHashMap<Vec<NodeId>, StateId>,
    records: IndexVec<PatternId, WinRecord>,
    /// For each node, the value of `closures` when it was last visited.
    last_closure: IndexVec<NodeId, usize>,
    closures: usize,
    /// For each class, the nodes that it leads to from the current state.
    moves: Vec<Vec<NodeId>>,
}

/// The DFA, not yet minimal, or the pattern most to blame for passing the limit.
pub(super) fn determinize(
    nfa: &Nfa,
    lexicon: &Lexicon,
    limit: &mut Limit,
) -> Result<(Dfa, IndexVec<PatternId, WinRecord>), PatternId> {
    let (alphabet, members) = Alphabet::new(&nfa.sets, limit)?;
    let mut builder = Builder {
        nfa,
        lexicon,
        limit,
        subsets: IndexVec::new(),
        by_subset: FxHashMap::default(),
        by_seeds: FxHashMap::default(),
        records: IndexVec::filled(WinRecord::default(), lexicon.patterns.len()),
        last_closure: IndexVec::filled(0, nfa.nodes.len()),
        closures: 0,
        moves: vec![Vec::new(); alphabet.class_count()],
    };
    match builder.run(alphabet, &members) {
        Ok(dfa) => Ok((dfa, builder.records)),
        Err(Exceeded) => Err(builder.culprit()),
    }
}

impl Builder<'_> {
    fn run(&mut self, alphabet: Alphabet, members: &Members) -> Result<Dfa, Exceeded> {
        let mut entries = IndexVec::filled(Vec::new(), self.lexicon.modes.len());
        for (id, pattern) in self.lexicon.patterns.entries() {
            for &mode in &pattern.modes {
                entries[mode].push(self.nfa.parts[id].entry);
            }
        }
        let starts = entries.iter().map(|seeds| self.state_for(seeds));
        let starts = starts.collect::<Result<_, _>>()?;
        let mut states = IndexVec::new();
        while states.len() < self.subsets.len() {
            let subset = Rc::clone(&self.subsets[states.next_id()]);
            states.push(State {
                accept: self.winner(&subset),
                transitions: self.transitions(&subset, members)?,
                overruns: false,
            });
        }
        Ok(Dfa {
            alphabet,
            states,
            starts,
        })
    }

    fn winner(&mut self, subset: &[NodeId]) -> Option<PatternId> {
        let (nfa, patterns) = (self.nfa, &self.lexicon.patterns);
        let matching = subset
            .iter()
            .filter(|&&node| matches!(nfa.nodes[node], Node::Accept))
            .map(|&node| nfa.owners[node]);
        let rank = |&id: &PatternId| (matches!(patterns[id].matcher, Matcher::Regex(_)), id);
        let winner = matching.clone().min_by_key(rank)?;
        self.records[winner].won = true;
        for loser in matching.filter(|&id| id != winner) {
            let lost_to = &mut self.records[loser].lost_to;
            if lost_to.len() < WINNERS_KEPT && !lost_to.contains(&winner) {
                lost_to.push(winner);
            }
        }
        Some(winner)
    }

    fn transitions(
        &mut self,
        subset: &[NodeId],
        members: &Members,
    ) -> Result<Vec<(ClassId, StateId)>, Exceeded> {
        let mut moves = std::mem::take(&mut self.moves);
        let mut classes = Vec::new();
        for &node in subset {
            if let Node::Read(set, next) = self.nfa.nodes[node] {
                self.limit.spend(members[set].len())?;
                for &class in &members[set] {
                    let seeds = &mut moves[class.index()];
                    if seeds.is_empty() {
                        classes.push(class);
                    }
                    seeds.push(next);
                }
            }
        }
        classes.sort_unstable();
        if classes.len() > 1 {
            // The generated table may hold an entry for every class in this state, so all of them
            // count against the limit.
            self.limit.spend(moves.len())?;
        }
        let mut transitions: Vec<(ClassId, StateId)> = Vec::with_capacity(classes.len());
        for &class in &classes {
            let seeds = &moves[class.index()];
            let target = match transitions.last() {
                Some(&(previous, target)) if moves[previous.index()] == *seeds => target,
                _ => self.state_for(seeds)?,
            };
            transitions.push((class, target));
        }
        for class in classes {
            moves[class.index()].clear();
        }
        self.moves = moves;
        Ok(transitions)
    }

    fn state_for(&mut self, seeds: &[NodeId]) -> Result<StateId, Exceeded> {
        if let Some(&state) = self.by_seeds.get(seeds) {
            return Ok(state);
        }
        let subset = self.closure(seeds)?;
        let state = match self.by_subset.get(&subset[..]) {
            Some(&state) => state,
            None if self.subsets.len() == self.limit.states => return Err(Exceeded),
            None => {
                let subset = Rc::from(subset);
                let state = self.subsets.push(Rc::clone(&subset));
                self.by_subset.insert(subset, state);
                state
            }
        };
        self.by_seeds.insert(seeds.to_vec(), state);
        Ok(state)
    }

    /// The nodes that forks lead to from `seeds`. Both are grouped by pattern, in order.
    fn closure(&mut self, seeds: &[NodeId]) -> Result<Vec<NodeId>, Exceeded> {
        let nfa = self.nfa;
        self.closures += 1;
        let (mut subset, mut pending, mut steps) = (Vec::new(), Vec::new(), 0);
        for seeds in seeds.chunk_by(|&a, &b| nfa.owners[a] == nfa.owners[b]) {
            let part = &nfa.parts[nfa.owners[seeds[0]]];
            let first = subset.len();
            pending.extend(seeds.iter().rev());
            while let Some(node) = pending.pop() {
                steps += 1;
                if std::mem::replace(&mut self.last_closure[node], self.closures) == self.closures {
                    continue;
                }
                match nfa.nodes[node] {
                    Node::Fork(preferred, other) => {
                        pending.push(other);
                        pending.push(preferred);
                    }
                    Node::Read(..) | Node::Accept => subset.push(node),
                }
                if part.is_lazy && node == part.accept {
                    pending.clear();
                }
            }
            if !part.is_lazy {
                subset[first..].sort_unstable();
            }
        }
        self.limit.spend(2 * steps)?;
        Ok(subset)
    }

    /// The pattern that is most likely to have passed the limit: the one whose distinct sets of
    /// nodes in the newest states are largest in total.
    fn culprit(&self) -> PatternId {
        let owners = &self.nfa.owners;
        let mut seen = FxHashSet::default();
        let mut weights = IndexVec::filled(0, self.lexicon.patterns.len());
        for subset in self.subsets.iter().rev().take(CULPRIT_SAMPLE) {
            for nodes in subset.chunk_by(|&a, &b| owners[a] == owners[b]) {
                if seen.insert(nodes) {
                    weights[owners[nodes[0]]] += nodes.len();
                }
            }
        }
        let heaviest = weights.ids().max_by_key(|&id| weights[id]);
        heaviest.expect("a scanner with no pattern has one state, which any limit allows")
    }
}
