//! Thompson's construction, from the end of each pattern to its start, so that a node knows its
//! successor when it is made.
//!
//! Repetitions have the same forks as in the `regex` crate. That matters to a lazy pattern whose loop
//! can match nothing, such as `(?:.*?)+`, because a fork is followed only once at each place.

use regex_syntax::hir::{Capture, Class, Hir, HirKind, Repetition};
use rustc_hash::FxHashMap;

use super::alphabet::{CharSet, SetId};
use super::condition::{Condition, LookaheadId, Opening};
use super::limit::Limit;
use super::syntax;
use super::units::{self, Units};
use crate::define_id;
use crate::diagnostic::{Diagnostic, has_errors};
use crate::grammar::{Lexicon, Matcher, PatternId};
use crate::index::{Id, IndexVec};

define_id! {
    /// A node of the NFA. Those of one part are consecutive.
    pub(super) NodeId
}
define_id! {
    /// The nodes of one pattern, or of one lookahead.
    pub(super) PartId
}

#[derive(Clone, Copy)]
pub(super) enum Node {
    /// Reads one character of the set.
    Read(SetId, NodeId),
    /// Goes both ways without reading. The first way is preferred, which matters only in a lazy
    /// pattern.
    Fork(NodeId, NodeId),
    /// Goes on without reading, if the condition has this truth value.
    Test(Condition, bool, NodeId),
    /// Ends a match. It holds the `(?=…)` that the match ends in, if any.
    Accept(Option<LookaheadId>),
}

/// Which of its matches a part wants.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Preference {
    Longest,
    /// The one that backtracking would find, since it has a repetition such as `*?`.
    FirstTried,
    /// Any match will do, as inside `(?!…)`.
    Shortest,
}

pub(super) struct Part {
    pub entry: NodeId,
    /// The pattern that it is, or that it first stands in.
    pub pattern: PatternId,
    pub preference: Preference,
    pub is_lookahead: bool,
}

#[derive(Default)]
pub(super) struct Nfa {
    pub nodes: IndexVec<NodeId, Node>,
    pub owners: IndexVec<NodeId, PartId>,
    /// In `x{0,3}`, a node of the first `x` leads to all the matches that the same node of the second
    /// does, and more. It *subsumes* that node. This lists, for a node, those that subsume it.
    pub subsumers: FxHashMap<NodeId, Vec<NodeId>>,
    pub parts: IndexVec<PartId, Part>,
    pub lookaheads: IndexVec<LookaheadId, PartId>,
    /// The distinct sets of characters, each with the first pattern that uses it.
    pub sets: IndexVec<SetId, (CharSet, PatternId)>,
}

enum BuildError {
    TooLarge,
    /// A class has no member, so the pattern could never match through it.
    EmptyClass,
    UnknownAnchor,
    LookaheadNotLast(Opening),
    NestedLookahead(Opening),
}

/// A lookahead whose nodes are made after those of the pattern that holds it.
struct Lookahead {
    inside: Hir,
    is_negated: bool,
}

struct Builder {
    nfa: Nfa,
    units: Units,
    node_limit: usize,
    set_ids: FxHashMap<CharSet, SetId>,
    /// The sets of the current part's classes, keyed by address, so that `\w{500}` does not hash
    /// the ranges of `\w` 500 times.
    class_ids: FxHashMap<*const Class, Vec<Vec<SetId>>>,
    lookaheads: IndexVec<LookaheadId, Lookahead>,
    /// The part that is being built. Its entry is not yet known.
    part: Part,
}

impl Nfa {
    /// The NFA of every pattern, or `None` once each faulty one is reported.
    pub fn new(
        lexicon: &Lexicon,
        units: Units,
        limit: &Limit,
        found: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        let mut reader = syntax::Reader::new(&lexicon.fragments, units, limit, found);
        let mut builder = Builder::new(units, limit);
        for (id, pattern) in lexicon.patterns.entries() {
            let span = pattern.body_span();
            builder.part.pattern = id;
            let outcome = match &pattern.matcher {
                Matcher::Literal { text, .. } if text.is_empty() => {
                    reader.found.push(syntax::matches_empty(span));
                    continue;
                }
                Matcher::Literal { text, ignore_case } => {
                    builder.pattern(|builder, next| builder.text(text, *ignore_case, next))
                }
                Matcher::Regex(code) => match reader.pattern(code) {
                    Some(hir) => builder.pattern(|builder, next| builder.expression(&hir, next)),
                    None => continue,
                },
                Matcher::End => continue,
            };
            let Err(error) = outcome else { continue };
            reader.found.push(match error {
                BuildError::TooLarge => limit.exceeded_by(span),
                BuildError::EmptyClass => {
                    syntax::invalid("it has a class with no character in it", span)
                }
                BuildError::UnknownAnchor => syntax::crlf_anchor(span),
                BuildError::LookaheadNotLast(opening) => syntax::lookahead_not_last(opening.span()),
                BuildError::NestedLookahead(opening) => {
                    syntax::invalid("a lookahead cannot hold another", opening.span())
                }
            });
            if matches!(error, BuildError::TooLarge) {
                break;
            }
        }
        (!has_errors(found)).then_some(builder.nfa)
    }

    /// The pattern that `node` was made for.
    pub fn pattern(&self, node: NodeId) -> PatternId {
        self.parts[self.owners[node]].pattern
    }
}

type Built = Result<NodeId, BuildError>;

impl Builder {
    fn new(units: Units, limit: &Limit) -> Self {
        Self {
            nfa: Nfa::default(),
            units,
            node_limit: limit.nodes(),
            set_ids: FxHashMap::default(),
            class_ids: FxHashMap::default(),
            lookaheads: IndexVec::new(),
            part: Part {
                entry: NodeId::new(0),
                pattern: PatternId::new(0),
                preference: Preference::Longest,
                is_lookahead: false,
            },
        }
    }

    /// Builds a pattern's own part, and then one for each lookahead that is new in it.
    fn pattern(&mut self, body: impl FnOnce(&mut Self, NodeId) -> Built) -> Result<(), BuildError> {
        self.part.is_lookahead = false;
        let mut outcome = self.build_part(body).map(drop);
        self.part.is_lookahead = true;
        while let Some(lookahead) = self.lookaheads.get(self.nfa.lookaheads.len()) {
            let (inside, is_negated) = (lookahead.inside.clone(), lookahead.is_negated);
            self.nfa.lookaheads.push(self.nfa.parts.next_id());
            match self.build_part(|builder, next| builder.expression(&inside, next)) {
                Ok(part) if is_negated => self.nfa.parts[part].preference = Preference::Shortest,
                built => outcome = outcome.and(built.map(drop)),
            }
        }
        outcome
    }

    fn build_part(
        &mut self,
        body: impl FnOnce(&mut Self, NodeId) -> Built,
    ) -> Result<PartId, BuildError> {
        self.class_ids.clear();
        self.part.preference = Preference::Longest;
        let accept = self.node(Node::Accept(None))?;
        let entry = body(self, accept)?;
        Ok(self.nfa.parts.push(Part { entry, ..self.part }))
    }

    fn node(&mut self, node: Node) -> Built {
        if self.nfa.nodes.len() >= self.node_limit {
            return Err(BuildError::TooLarge);
        }
        self.nfa.owners.push(self.nfa.parts.next_id());
        Ok(self.nfa.nodes.push(node))
    }

    fn set(&mut self, ranges: &[(char, char)]) -> SetId {
        if let Some(&id) = self.set_ids.get(ranges) {
            return id;
        }
        let id = self.nfa.sets.push((ranges.to_vec(), self.part.pattern));
        self.set_ids.insert(ranges.to_vec(), id);
        id
    }

    fn text(&mut self, text: &str, ignore_case: bool, mut next: NodeId) -> Built {
        if !ignore_case {
            return self.literal(text.as_bytes(), next);
        }
        for c in text.chars().rev() {
            let spellings = self.spellings(&units::either_case(c));
            next = self.any_spelling(&spellings, next)?;
        }
        Ok(next)
    }

    fn literal(&mut self, bytes: &[u8], mut next: NodeId) -> Built {
        for c in self.units.of_literal(bytes).into_iter().rev() {
            let set = self.set(&[(c, c)]);
            next = self.node(Node::Read(set, next))?;
        }
        Ok(next)
    }

    fn spellings(&mut self, class: &Class) -> Vec<Vec<SetId>> {
        let spellings = self.units.of_class(class);
        let sets = |spelling: &Vec<CharSet>| spelling.iter().map(|set| self.set(set)).collect();
        spellings.iter().map(sets).collect()
    }

    fn any_spelling(&mut self, spellings: &[Vec<SetId>], next: NodeId) -> Built {
        self.any_of(spellings, |builder, sets| {
            (sets.iter()).try_rfold(next, |next, &set| builder.node(Node::Read(set, next)))
        })
    }

    fn any_of<T>(&mut self, choices: &[T], build: impl Fn(&mut Self, &T) -> Built) -> Built {
        let mut later = None;
        for choice in choices.iter().rev() {
            let entry = build(self, choice)?;
            later = Some(match later {
                Some(later) => self.node(Node::Fork(entry, later))?,
                None => entry,
            });
        }
        later.ok_or(BuildError::EmptyClass)
    }

    fn class(&mut self, class: &Class, next: NodeId) -> Built {
        if class.is_empty() {
            return Err(BuildError::EmptyClass);
        }
        let address = std::ptr::from_ref(class);
        let known = self.class_ids.remove(&address);
        let spellings = known.unwrap_or_else(|| self.spellings(class));
        let entry = self.any_spelling(&spellings, next);
        self.class_ids.insert(address, spellings);
        entry
    }

    fn expression(&mut self, hir: &Hir, next: NodeId) -> Built {
        match hir.kind() {
            HirKind::Empty => Ok(next),
            HirKind::Look(anchor) => {
                let condition = Condition::of_anchor(*anchor).ok_or(BuildError::UnknownAnchor)?;
                self.node(Node::Test(condition, true, next))
            }
            HirKind::Literal(bytes) => self.literal(&bytes.0, next),
            HirKind::Class(class) => self.class(class, next),
            HirKind::Capture(group) => match Opening::of_group(group) {
                Some(opening) => self.lookahead(opening, group, next),
                None => self.expression(&group.sub, next),
            },
            HirKind::Repetition(repetition) => self.repetition(repetition, next),
            HirKind::Concat(items) => items
                .iter()
                .try_rfold(next, |next, item| self.expression(item, next)),
            HirKind::Alternation(choices) => {
                self.any_of(choices, |builder, choice| builder.expression(choice, next))
            }
        }
    }

    /// Only other tests may stand between a lookahead and the end of its pattern. For `(?=…)` they
    /// are copied, so that they lead to an accepting node that names the lookahead.
    fn lookahead(&mut self, opening: Opening, group: &Capture, mut next: NodeId) -> Built {
        if self.part.is_lookahead {
            return Err(BuildError::NestedLookahead(opening));
        }
        let (mut tests, mut last) = (Vec::new(), next);
        while let Node::Test(condition, wanted, after) = self.nfa.nodes[last] {
            tests.push((condition, wanted));
            last = after;
        }
        let is_negated = opening.is_negated;
        if !matches!(self.nfa.nodes[last], Node::Accept(later) if is_negated || later.is_none()) {
            return Err(BuildError::LookaheadNotLast(opening));
        }
        let is_same = |it: &Lookahead| it.is_negated == is_negated && it.inside == *group.sub;
        let known = self.lookaheads.iter().position(is_same);
        let id = known.map(LookaheadId::new).unwrap_or_else(|| {
            let inside = (*group.sub).clone();
            self.lookaheads.push(Lookahead { inside, is_negated })
        });
        if !is_negated {
            next = self.node(Node::Accept(Some(id)))?;
            for (condition, wanted) in tests {
                next = self.node(Node::Test(condition, wanted, next))?;
            }
        }
        self.node(Node::Test(Condition::Ahead(id), !is_negated, next))
    }

    fn repetition(&mut self, repetition: &Repetition, exit: NodeId) -> Built {
        let Repetition { min, max, .. } = *repetition;
        if !repetition.greedy {
            self.part.preference = Preference::FirstTried;
        }
        let fork = |again| match repetition.greedy {
            true => Node::Fork(again, exit),
            false => Node::Fork(exit, again),
        };
        let (mut next, mut required) = (exit, min);
        if let Some(max) = max {
            // `x{1,3}` is built as `x(x(x)?)?` rather than `xx?x?`, which keeps the subsets of the
            // DFA small.
            for copy in min..max {
                let first = self.nfa.nodes.len();
                let again = self.expression(&repetition.sub, next)?;
                next = self.node(fork(again))?;
                if copy > min {
                    self.subsume_previous_copy(first);
                }
            }
        } else {
            let choice = self.node(Node::Fork(exit, exit))?;
            next = self.expression(&repetition.sub, choice)?;
            self.nfa.nodes[choice] = fork(next);
            match min {
                0 if syntax::is_nullable(&repetition.sub) => next = self.node(fork(next))?,
                0 => next = choice,
                _ => required -= 1,
            }
        }
        for _ in 0..required {
            let entry = self.expression(&repetition.sub, next)?;
            if entry == next {
                break;
            }
            next = entry;
        }
        Ok(next)
    }

    /// The nodes from `first` on are a copy of as many nodes before them, and subsume those.
    fn subsume_previous_copy(&mut self, first: usize) {
        let length = self.nfa.nodes.len() - first;
        for node in (first..first + length).map(NodeId::new) {
            if matches!(self.nfa.nodes[node], Node::Read(..)) {
                let twin = NodeId::new(node.index() - length);
                self.nfa.subsumers.entry(twin).or_default().push(node);
            }
        }
    }
}
