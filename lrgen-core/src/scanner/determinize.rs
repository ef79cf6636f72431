//! The subset construction. A state is the set of NFA nodes that read or accept.
//!
//! A pattern with a lazy repetition, such as `/\*.*?\*/`, must stop at its first match, as it does
//! in the `regex` crate. So its nodes are kept in the order in which a backtracking matcher would
//! try them, and those after the accepting node are dropped. Any other pattern matches as much as
//! it can.
//!
//! If the way to those nodes passes a condition such as `\z`, the set depends on the text. The state
//! is then a test of that condition, and leads to one state for each answer.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::alphabet::{Alphabet, ClassId, Members};
use super::limit::{Exceeded, Limit};
use super::nfa::{Nfa, Node, NodeId, Preference};
use super::{Condition, Dfa, LookaheadId, State, StateId, Test};
use crate::grammar::{Lexicon, Matcher, ModeId, PatternId};
use crate::index::{Id, IndexVec};
use crate::sort::sort_by_key;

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

/// The conditions that have been tested at one place, with their answers.
type Answers = Vec<(Condition, bool)>;

/// What a state of the DFA is made from.
#[derive(Clone)]
struct Draft {
    /// For a test, these are the nodes from which the forks have yet to be followed.
    nodes: Rc<[NodeId]>,
    test: Option<(Condition, Answers)>,
}

struct Builder<'a> {
    nfa: &'a Nfa,
    lexicon: &'a Lexicon,
    ranks: IndexVec<PatternId, usize>,
    limit: &'a mut Limit,
    drafts: IndexVec<StateId, Draft>,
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
        ranks: ranks(lexicon),
        limit,
        drafts: IndexVec::new(),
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

/// Literal text comes first, and then the order of the file decides.
fn ranks(lexicon: &Lexicon) -> IndexVec<PatternId, usize> {
    let patterns = &lexicon.patterns;
    let is_literal = |id: PatternId| matches!(patterns[id].matcher, Matcher::Literal { .. });
    let rank = |id: PatternId| id.index() + if is_literal(id) { 0 } else { patterns.len() };
    patterns.ids().map(rank).collect()
}

impl Builder<'_> {
    fn run(&mut self, alphabet: Alphabet, members: &Members) -> Result<Dfa, Exceeded> {
        let nfa = self.nfa;
        let mut entries = IndexVec::filled(Vec::new(), self.lexicon.modes.len());
        for part in nfa.parts.iter().filter(|part| !part.is_lookahead) {
            for &mode in &self.lexicon.patterns[part.pattern].modes {
                entries[mode].push(part.entry);
            }
        }
        let starts = entries.iter().map(|seeds| self.state_for(seeds));
        let starts = starts.collect::<Result<_, _>>()?;
        let lookaheads =
            (nfa.lookaheads.iter()).map(|&part| self.state_for(&[nfa.parts[part].entry]));
        let lookaheads = lookaheads.collect::<Result<_, _>>()?;
        let mut states = IndexVec::new();
        while states.len() < self.drafts.len() {
            let Draft { nodes, test } = self.drafts[states.next_id()].clone();
            let mut state = State::default();
            if let Some((condition, answers)) = test {
                state.test = Some(self.test(&nodes, condition, &answers)?);
            } else {
                self.choose_winners(&nodes, &mut state);
                state.transitions = self.transitions(&nodes, members)?;
            }
            states.push(state);
        }
        Ok(Dfa {
            alphabet,
            states,
            starts,
            lookaheads,
            at_end: self.rules_at_end(),
            ranks: self.ranks.clone(),
        })
    }

    fn rules_at_end(&mut self) -> IndexVec<ModeId, Option<PatternId>> {
        let mut rules = IndexVec::filled(None, self.lexicon.modes.len());
        for (id, pattern) in self.lexicon.patterns.entries() {
            if matches!(pattern.matcher, Matcher::End) {
                for &mode in &pattern.modes {
                    self.record(id, *rules[mode].get_or_insert(id));
                }
            }
        }
        rules
    }

    fn test(
        &mut self,
        seeds: &[NodeId],
        condition: Condition,
        answers: &[(Condition, bool)],
    ) -> Result<Test, Exceeded> {
        let mut given =
            |answer| self.state_given(seeds, [answers, &[(condition, answer)]].concat());
        Ok(Test {
            condition,
            holds: given(true)?,
            fails: given(false)?,
        })
    }

    /// Matches that end in different lookaheads may count as having different lengths. So there is a
    /// winner for each lookahead, and one among the matches that have none.
    fn choose_winners(&mut self, subset: &[NodeId], state: &mut State) {
        let nfa = self.nfa;
        let mut matches: Vec<(Option<LookaheadId>, PatternId)> = Vec::new();
        for &node in subset {
            if let Node::Accept(lookahead) = nfa.nodes[node] {
                if nfa.parts[nfa.owners[node]].is_lookahead {
                    state.accept = Some(nfa.pattern(node));
                    return;
                }
                matches.push((lookahead, nfa.pattern(node)));
            }
        }
        sort_by_key(&mut matches, |&(lookahead, id)| (lookahead, self.ranks[id]));
        for rivals in matches.chunk_by(|a, b| a.0 == b.0) {
            let (lookahead, winner) = rivals[0];
            rivals.iter().for_each(|rival| self.record(rival.1, winner));
            match lookahead {
                Some(lookahead) => state.trailing.push((winner, lookahead)),
                None => state.accept = Some(winner),
            }
        }
    }

    fn record(&mut self, pattern: PatternId, winner: PatternId) {
        let WinRecord { won, lost_to } = &mut self.records[pattern];
        if pattern == winner {
            *won = true;
        } else if lost_to.len() < WINNERS_KEPT && !lost_to.contains(&winner) {
            lost_to.push(winner);
        }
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
        let state = self.state_given(seeds, Vec::new())?;
        self.by_seeds.insert(seeds.to_vec(), state);
        Ok(state)
    }

    fn state_given(&mut self, seeds: &[NodeId], answers: Answers) -> Result<StateId, Exceeded> {
        let mut steps = answers.len();
        let closure = self.closure(seeds, &answers, &mut steps);
        self.limit.spend(2 * steps)?;
        let draft = match closure {
            Ok(subset) => match self.by_subset.get(&subset[..]) {
                Some(&state) => return Ok(state),
                None => {
                    let nodes = Rc::from(subset);
                    self.by_subset
                        .insert(Rc::clone(&nodes), self.drafts.next_id());
                    Draft { nodes, test: None }
                }
            },
            Err(condition) => {
                self.limit.spend(seeds.len())?;
                Draft {
                    nodes: seeds.into(),
                    test: Some((condition, answers)),
                }
            }
        };
        if self.drafts.len() == self.limit.states {
            return Err(Exceeded);
        }
        Ok(self.drafts.push(draft))
    }

    /// The nodes that forks lead to from `seeds`. Both are grouped by part, in order. If the way
    /// depends on a condition that has no answer yet, that condition is returned instead.
    fn closure(
        &mut self,
        seeds: &[NodeId],
        answers: &[(Condition, bool)],
        steps: &mut usize,
    ) -> Result<Vec<NodeId>, Condition> {
        let nfa = self.nfa;
        self.closures += 1;
        let (mut subset, mut pending) = (Vec::new(), Vec::new());
        for seeds in seeds.chunk_by(|&a, &b| nfa.owners[a] == nfa.owners[b]) {
            let preference = nfa.parts[nfa.owners[seeds[0]]].preference;
            let first = subset.len();
            pending.extend(seeds.iter().rev());
            while let Some(node) = pending.pop() {
                *steps += 1;
                if std::mem::replace(&mut self.last_closure[node], self.closures) == self.closures {
                    continue;
                }
                match nfa.nodes[node] {
                    Node::Fork(preferred, other) => {
                        pending.push(other);
                        pending.push(preferred);
                    }
                    Node::Test(condition, wanted, next) => {
                        let answer = answers.iter().find(|it| it.0 == condition);
                        pending.extend((answer.ok_or(condition)?.1 == wanted).then_some(next));
                    }
                    Node::Accept(_) if preference != Preference::Longest => {
                        if preference == Preference::Shortest {
                            subset.truncate(first);
                        }
                        subset.push(node);
                        pending.clear();
                    }
                    Node::Read(..) | Node::Accept(_) => subset.push(node),
                }
            }
            if preference != Preference::FirstTried {
                self.drop_subsumed(&mut subset, first);
                subset[first..].sort_unstable();
            }
        }
        Ok(subset)
    }

    /// Drops each node from `first` on that another in this closure subsumes. Without this, a state
    /// of `(x{0,64}){0,64}` would hold thousands of nodes where two say as much.
    fn drop_subsumed(&self, subset: &mut Vec<NodeId>, first: usize) {
        if self.nfa.subsumers.is_empty() {
            return;
        }
        let is_reached = |&node: &NodeId| self.last_closure[node] == self.closures;
        let mut nodes = subset.split_off(first);
        nodes.retain(|node| {
            !(self.nfa.subsumers.get(node)).is_some_and(|it| it.iter().any(is_reached))
        });
        subset.append(&mut nodes);
    }

    /// The pattern that is most likely to have passed the limit: the one whose distinct sets of
    /// nodes in the newest states are largest in total.
    fn culprit(&self) -> PatternId {
        let owners = &self.nfa.owners;
        let mut seen = FxHashSet::default();
        let mut weights = IndexVec::filled(0, self.lexicon.patterns.len());
        for draft in self.drafts.iter().rev().take(CULPRIT_SAMPLE) {
            for nodes in draft.nodes.chunk_by(|&a, &b| owners[a] == owners[b]) {
                if seen.insert(nodes) {
                    weights[self.nfa.pattern(nodes[0])] += nodes.len();
                }
            }
        }
        let heaviest = weights.ids().max_by_key(|&id| weights[id]);
        heaviest.expect("a scanner with no pattern has one state, which any limit allows")
    }
}
