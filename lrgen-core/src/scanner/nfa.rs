//! Thompson's construction, from the end of each pattern to its start, so that a node knows its
//! successor when it is made.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Repetition};
use rustc_hash::FxHashMap;

use super::alphabet::{CharSet, SetId};
use super::limit::Limit;
use super::{faults, syntax};
use crate::define_id;
use crate::diagnostic::{Diagnostic, has_errors};
use crate::grammar::{Lexicon, Matcher, PatternId};
use crate::index::IndexVec;

define_id! {
    /// A node of the NFA. Those of one pattern are consecutive.
    pub(super) NodeId
}

#[derive(Clone, Copy)]
pub(super) enum Node {
    /// Reads one character of the set.
    Read(SetId, NodeId),
    /// Goes both ways without reading. The first way is preferred, which matters only in a lazy
    /// pattern.
    Fork(NodeId, NodeId),
    Accept,
}

/// A pattern's part of the NFA.
pub(super) struct Part {
    pub entry: NodeId,
    /// Its accepting node, which is the first to be made.
    pub accept: NodeId,
    /// Whether it has a repetition such as `*?`.
    pub is_lazy: bool,
}

#[derive(Default)]
pub(super) struct Nfa {
    pub nodes: IndexVec<NodeId, Node>,
    pub owners: IndexVec<NodeId, PatternId>,
    pub parts: IndexVec<PatternId, Part>,
    /// The distinct sets of characters, each with the first pattern that uses it.
    pub sets: IndexVec<SetId, (CharSet, PatternId)>,
}

enum BuildError {
    TooLarge,
    /// A class has no member. Refusing it means that every node leads to a match.
    EmptyClass,
}

struct Builder {
    nfa: Nfa,
    node_limit: usize,
    set_ids: FxHashMap<CharSet, SetId>,
    /// The sets of the current pattern's classes, keyed by address, so that `\w{500}` does not hash
    /// the ranges of `\w` 500 times.
    class_ids: FxHashMap<*const Class, SetId>,
    is_lazy: bool,
}

impl Nfa {
    /// The NFA of every pattern, or `None` once each faulty one is reported.
    pub fn new(lexicon: &Lexicon, limit: &Limit, found: &mut Vec<Diagnostic>) -> Option<Self> {
        let mut reader = syntax::Reader::new(&lexicon.fragments, limit, found);
        let mut builder = Builder {
            nfa: Self::default(),
            node_limit: limit.nodes(),
            set_ids: FxHashMap::default(),
            class_ids: FxHashMap::default(),
            is_lazy: false,
        };
        for pattern in &lexicon.patterns {
            let span = faults::body_span(pattern);
            let outcome = match &pattern.matcher {
                Matcher::Literal { text, .. } if text.is_empty() => {
                    reader.found.push(syntax::matches_empty(span));
                    continue;
                }
                Matcher::Literal { text, ignore_case } => {
                    builder.part(|builder, next| builder.text(text, *ignore_case, next))
                }
                Matcher::Regex(code) => match reader.pattern(code) {
                    Some(hir) => builder.part(|builder, next| builder.expression(&hir, next)),
                    None => continue,
                },
            };
            match outcome {
                Ok(()) => {}
                Err(BuildError::EmptyClass) => {
                    let reason = "it has a class with no character in it";
                    reader.found.push(syntax::invalid(reason, span));
                }
                Err(BuildError::TooLarge) => {
                    reader.found.push(limit.exceeded_by(span));
                    break;
                }
            }
        }
        (!has_errors(found)).then_some(builder.nfa)
    }
}

type Built = Result<NodeId, BuildError>;

impl Builder {
    fn part(&mut self, body: impl FnOnce(&mut Self, NodeId) -> Built) -> Result<(), BuildError> {
        self.class_ids.clear();
        self.is_lazy = false;
        let accept = self.node(Node::Accept)?;
        let entry = body(self, accept)?;
        self.nfa.parts.push(Part {
            entry,
            accept,
            is_lazy: self.is_lazy,
        });
        Ok(())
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
        let owner = self.nfa.parts.next_id();
        let id = self.nfa.sets.push((ranges.to_vec(), owner));
        self.set_ids.insert(ranges.to_vec(), id);
        id
    }

    fn text(&mut self, text: &str, ignore_case: bool, mut next: NodeId) -> Built {
        for c in text.chars().rev() {
            let set = if ignore_case {
                self.set(&either_case(c))
            } else {
                self.set(&[(c, c)])
            };
            next = self.node(Node::Read(set, next))?;
        }
        Ok(next)
    }

    fn class(&mut self, class: &Class, next: NodeId) -> Built {
        if class.is_empty() {
            return Err(BuildError::EmptyClass);
        }
        let address = std::ptr::from_ref(class);
        if !self.class_ids.contains_key(&address) {
            let ranges = match class {
                Class::Unicode(class) => ranges_of(class),
                // The translator lets no byte past ASCII through.
                Class::Bytes(class) => class
                    .iter()
                    .map(|range| (range.start().into(), range.end().into()))
                    .collect(),
            };
            let set = self.set(&ranges);
            self.class_ids.insert(address, set);
        }
        self.node(Node::Read(self.class_ids[&address], next))
    }

    fn expression(&mut self, hir: &Hir, next: NodeId) -> Built {
        match hir.kind() {
            // The reader refuses assertions.
            HirKind::Empty | HirKind::Look(_) => Ok(next),
            HirKind::Literal(bytes) => self.text(&String::from_utf8_lossy(&bytes.0), false, next),
            HirKind::Class(class) => self.class(class, next),
            HirKind::Capture(group) => self.expression(&group.sub, next),
            HirKind::Repetition(repetition) => self.repetition(repetition, next),
            HirKind::Concat(items) => items
                .iter()
                .try_rfold(next, |next, item| self.expression(item, next)),
            HirKind::Alternation(choices) => {
                let mut later = None;
                for choice in choices.iter().rev() {
                    let entry = self.expression(choice, next)?;
                    later = Some(match later {
                        Some(later) => self.node(Node::Fork(entry, later))?,
                        None => entry,
                    });
                }
                later.ok_or(BuildError::EmptyClass)
            }
        }
    }

    fn repetition(&mut self, repetition: &Repetition, exit: NodeId) -> Built {
        let Repetition { min, max, .. } = *repetition;
        self.is_lazy |= !repetition.greedy;
        let fork = |again| match repetition.greedy {
            true => Node::Fork(again, exit),
            false => Node::Fork(exit, again),
        };
        let (mut next, mut required) = (exit, min);
        if let Some(max) = max {
            // `x{1,3}` is built as `x(x(x)?)?` rather than `xx?x?`, which keeps the subsets of the
            // DFA small.
            for _ in min..max {
                let again = self.expression(&repetition.sub, next)?;
                next = self.node(fork(again))?;
            }
        } else {
            let choice = self.node(Node::Fork(exit, exit))?;
            next = self.expression(&repetition.sub, choice)?;
            self.nfa.nodes[choice] = fork(next);
            match min {
                0 => next = self.node(fork(next))?,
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
}

fn ranges_of(class: &ClassUnicode) -> CharSet {
    let ranges = class.iter();
    ranges.map(|range| (range.start(), range.end())).collect()
}

/// A keyword's character in either case. An ASCII letter matches only ASCII, although Unicode folds
/// `ſ` to `s`: `ſelect` must not be a keyword.
fn either_case(c: char) -> CharSet {
    if c.is_ascii_alphabetic() {
        let cases = [c.to_ascii_uppercase(), c.to_ascii_lowercase()];
        return cases.map(|case| (case, case)).to_vec();
    }
    let mut class = ClassUnicode::new([ClassUnicodeRange::new(c, c)]);
    class.case_fold_simple();
    ranges_of(&class)
}
