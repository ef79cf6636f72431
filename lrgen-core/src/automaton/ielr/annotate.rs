//! Marks each core with the later inadequacies whose winner depends on the core's lookaheads.
//!
//! An *annotation* says, for one inadequacy, which kernel items must have its token as a lookahead for
//! each of its reductions to compete. It starts in the core that has the inadequacy, and is restated
//! for each predecessor in turn, until the winner no longer depends on any lookahead.
//!
//! Invariant: along every transition, the winner of each annotation of the target is either fixed
//! or the winner of one annotation of the source.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::automaton::flow::{ClosureSources, FlowFinder, KernelIndex, Source};
use crate::automaton::limit::{Budget, TooManyStates};
use crate::automaton::lr0::{CoreId, Cores};
use crate::automaton::{Automaton, Item, ItemSetId};
use crate::define_id;
use crate::grammar::{Grammar, RuleId, TokenId};
use crate::index::{Id, IndexVec};
use crate::resolve::{Outcome, resolve};
use crate::sets::Sets;

/// What an annotation weighs against the limit on states. A core with operators has hundreds.
const ITEMS_PER_ANNOTATION: usize = 25;

define_id! {
    /// An annotation of one core.
    pub(super) AnnotationId
}

/// The action that resolution picks; `None` if there is none to pick.
pub(super) type Winner = Option<WinningAction>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum WinningAction {
    Shift,
    Reduce(RuleId),
    Forbid,
}

/// When a reduction takes part in an inadequacy.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Condition {
    Always,
    /// When the token is a lookahead of one of these kernel items. Sorted and not empty.
    Inherited(Vec<KernelIndex>),
}

/// An inadequacy, as seen from a core at or before it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Annotation {
    token: TokenId,
    shifts: bool,
    /// Sorted by rule.
    reductions: Vec<(RuleId, Condition)>,
}

impl Annotation {
    /// The winner if the `inherited` reductions join those that always take part.
    fn winner(&self, grammar: &Grammar, inherited: impl Fn(RuleId) -> bool) -> Winner {
        let rules = (self.reductions.iter())
            .filter(|(rule, condition)| *condition == Condition::Always || inherited(*rule))
            .map(|&(rule, _)| rule);
        let resolution = resolve(grammar, self.token, self.shifts, rules);
        resolution.outcome().map(|outcome| match outcome {
            Outcome::Shift => WinningAction::Shift,
            Outcome::Reduce => WinningAction::Reduce(resolution.reductions[0]),
            Outcome::Forbid => WinningAction::Forbid,
        })
    }

    /// Whether every reduction competes whatever the lookaheads are, given the `origins` of the
    /// kernel items in a predecessor. Most annotations stop for this reason, and the test is
    /// cheaper than restating one.
    fn always_has_every_reduction(&self, origins: &[LookaheadOrigin]) -> bool {
        let gives = |item: &KernelIndex| origins[item.index()].always_gives(self.token);
        self.reductions
            .iter()
            .all(|(_, condition)| match condition {
                Condition::Always => true,
                Condition::Inherited(items) => items.iter().any(gives),
            })
    }

    /// The winner, if no lookaheads can change it. It is enough to try each conditional reduction
    /// alone: the resolver is merge-stable, so if none changes the winner by itself, no combination
    /// does.
    fn fixed_winner(&self, grammar: &Grammar) -> Option<Winner> {
        let least = self.winner(grammar, |_| false);
        let is_fixed = (self.reductions.iter()).all(|(added, condition)| {
            *condition == Condition::Always || self.winner(grammar, |rule| rule == *added) == least
        });
        is_fixed.then_some(least)
    }
}

/// Where the winner of an annotation comes from, along one transition.
#[derive(Clone, Copy, Debug)]
pub(super) enum WinnerSource {
    Fixed(Winner),
    /// An annotation of the transition's source.
    Same(AnnotationId),
}

/// A transition into a core that has annotations.
pub(super) struct Lane {
    pub(super) slot: usize,
    /// Where the winner of each annotation of the target comes from.
    pub(super) sources: Vec<WinnerSource>,
}

pub(super) struct Annotations {
    /// The winners in each start symbol's initial item set.
    pub(super) initial: Vec<IndexVec<AnnotationId, Winner>>,
    /// The lanes out of each core, sorted by slot.
    pub(super) lanes: IndexVec<CoreId, Vec<Lane>>,
}

pub(super) fn annotate(
    grammar: &Grammar,
    sets: &Sets,
    lalr: &Automaton,
    budget: &mut Budget,
) -> Result<Annotations, TooManyStates> {
    let mut annotator = Annotator::new(grammar, sets, &lalr.cores);
    for id in lalr.item_sets() {
        annotator.add_inadequacies(lalr, id);
    }
    if !annotator.unfinished.is_empty() {
        let predecessors = predecessors(&lalr.cores);
        while let Some(core) = annotator.unfinished.pop_front() {
            annotator.carry_back(core, &predecessors[core], budget)?;
        }
    }
    Ok(annotator.finish())
}

fn predecessors(cores: &Cores) -> IndexVec<CoreId, Vec<CoreId>> {
    let mut predecessors = IndexVec::filled(Vec::new(), cores.len());
    for (id, core) in cores.entries() {
        for &target in &core.targets {
            predecessors[target].push(id);
        }
    }
    predecessors
}

/// Where one item of a core gets its lookaheads.
#[derive(Clone, Copy)]
enum LookaheadOrigin<'s> {
    Kernel(KernelIndex),
    Closure(&'s Source),
}

impl LookaheadOrigin<'_> {
    fn always_gives(self, token: TokenId) -> bool {
        matches!(self, Self::Closure(source) if source.tokens.contains(token))
    }
}

#[derive(Default)]
struct AnnotatedCore {
    closure: Option<Rc<ClosureSources>>,
    annotations: IndexVec<AnnotationId, Annotation>,
    ids: FxHashMap<Annotation, AnnotationId>,
    /// How many annotations were carried back to the predecessors.
    carried: usize,
    /// The lane from each predecessor.
    incoming: Vec<(CoreId, Lane)>,
}

struct Annotator<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    cores: &'a Cores,
    finder: FlowFinder<'a>,
    annotated: IndexVec<CoreId, AnnotatedCore>,
    /// The cores with annotations that are yet to be carried back.
    unfinished: VecDeque<CoreId>,
}

impl<'a> Annotator<'a> {
    fn new(grammar: &'a Grammar, sets: &'a Sets, cores: &'a Cores) -> Self {
        Self {
            grammar,
            sets,
            cores,
            finder: FlowFinder::new(grammar, sets, cores),
            annotated: cores.iter().map(|_| AnnotatedCore::default()).collect(),
            unfinished: VecDeque::new(),
        }
    }

    /// The sources of the closure of `core`, if one of `items` is in it and not in the kernel.
    fn closure(&mut self, core: CoreId, items: &[Item]) -> Option<Rc<ClosureSources>> {
        items.iter().any(|item| item.dot == 0).then(|| {
            let closure = &mut self.annotated[core].closure;
            Rc::clone(closure.get_or_insert_with(|| Rc::new(self.finder.closure_sources(core))))
        })
    }

    fn origins<'s>(
        &self,
        core: CoreId,
        items: &[Item],
        closure: Option<&'s ClosureSources>,
    ) -> Vec<LookaheadOrigin<'s>> {
        let origin = |item: &Item| match self.cores[core].kernel.iter().position(|own| own == item)
        {
            Some(position) => LookaheadOrigin::Kernel(KernelIndex::new(position)),
            None => {
                let closure = closure.expect("an item outside the kernel has its dot first");
                LookaheadOrigin::Closure(closure.of(self.grammar.rules[item.rule].lhs))
            }
        };
        items.iter().map(origin).collect()
    }

    fn add_inadequacies(&mut self, lalr: &Automaton, id: ItemSetId) {
        let (core, contested) = (lalr.core(id), lalr.contested_tokens(id));
        if contested.is_empty() {
            return;
        }
        let rules = self.cores[core].reductions.iter();
        let items: Vec<Item> = rules
            .map(|&rule| Item::end_of(self.grammar, rule))
            .collect();
        let closure = self.closure(core, &items);
        let origins = self.origins(core, &items, closure.as_deref());
        for (token, shifts) in contested {
            let reductions = (lalr.reductions(id).zip(&origins))
                .filter(|((_, tokens), _)| tokens.contains(token))
                .filter_map(|((rule, _), &origin)| {
                    Some((rule, self.condition(core, token, [origin])?))
                })
                .collect();
            let annotation = Annotation {
                token,
                shifts,
                reductions,
            };
            self.add(core, annotation);
        }
    }

    /// When `token` is a lookahead of one of the items with these `origins`; `None` if it never is.
    fn condition<'s>(
        &self,
        core: CoreId,
        token: TokenId,
        origins: impl IntoIterator<Item = LookaheadOrigin<'s>>,
    ) -> Option<Condition> {
        let mut items = Vec::new();
        for origin in origins {
            match origin {
                _ if origin.always_gives(token) => return Some(Condition::Always),
                LookaheadOrigin::Kernel(item) => items.push(item),
                LookaheadOrigin::Closure(source) => items.extend_from_slice(&source.kernel),
            }
        }
        items.retain(|item| {
            let rule = self.cores[core].kernel[item.index()].rule;
            let follow = self.sets.follow(self.grammar.rules[rule].lhs);
            follow.contains(token)
        });
        items.sort_unstable();
        items.dedup();
        (!items.is_empty()).then_some(Condition::Inherited(items))
    }

    /// Adds the annotation to `core`, unless its winner is fixed. Returns where its winner comes
    /// from.
    fn add(&mut self, core: CoreId, annotation: Annotation) -> WinnerSource {
        let annotated = &mut self.annotated[core];
        if let Some(&known) = annotated.ids.get(&annotation) {
            return WinnerSource::Same(known);
        }
        if let Some(winner) = annotation.fixed_winner(self.grammar) {
            return WinnerSource::Fixed(winner);
        }
        if annotated.carried == annotated.annotations.len() {
            self.unfinished.push_back(core);
        }
        let id = annotated.annotations.push(annotation.clone());
        annotated.ids.insert(annotation, id);
        WinnerSource::Same(id)
    }

    /// Restates the new annotations of `target` in terms of each of its predecessors.
    fn carry_back(
        &mut self,
        target: CoreId,
        predecessors: &[CoreId],
        budget: &mut Budget,
    ) -> Result<(), TooManyStates> {
        let annotated = &mut self.annotated[target];
        let fresh = annotated.annotations.split_at(annotated.carried).1.to_vec();
        annotated.carried += fresh.len();
        if predecessors.is_empty() {
            return Ok(());
        }
        let kernel = &self.cores[target].kernel;
        let items: Vec<Item> = kernel.iter().map(|item| item.retreated()).collect();
        let symbol = self.cores[target].accessing_symbol;
        let with_all: Vec<Winner> = fresh
            .iter()
            .map(|it| it.winner(self.grammar, |_| true))
            .collect();
        for (position, &core) in predecessors.iter().enumerate() {
            let closure = self.closure(core, &items);
            let origins = self.origins(core, &items, closure.as_deref());
            let known = self.annotated[core].annotations.len();
            let sources: Vec<WinnerSource> = (fresh.iter().zip(&with_all))
                .map(|(annotation, &winner)| {
                    match annotation.always_has_every_reduction(&origins) {
                        true => WinnerSource::Fixed(winner),
                        false => self.add(core, self.restate(annotation, core, &origins)),
                    }
                })
                .collect();
            let incoming = &mut self.annotated[target].incoming;
            match incoming.get_mut(position) {
                Some((_, lane)) => lane.sources.extend(sources),
                None => {
                    let slot = symbol.and_then(|symbol| self.cores[core].slot_of(symbol));
                    let slot = slot.expect("a predecessor has a transition to its target");
                    incoming.push((core, Lane { slot, sources }));
                }
            }
            let added = self.annotated[core].annotations.len() - known;
            budget.spend(0, added * ITEMS_PER_ANNOTATION + fresh.len())?;
        }
        Ok(())
    }

    /// Restates `annotation` for `core`, a predecessor of the core that has it. `origins` tells
    /// where each kernel item of that core gets its lookaheads in `core`.
    fn restate(
        &self,
        annotation: &Annotation,
        core: CoreId,
        origins: &[LookaheadOrigin],
    ) -> Annotation {
        let restate = |(rule, condition): &(RuleId, Condition)| match condition {
            Condition::Always => Some((*rule, Condition::Always)),
            Condition::Inherited(items) => {
                let origins = items.iter().map(|item| origins[item.index()]);
                Some((*rule, self.condition(core, annotation.token, origins)?))
            }
        };
        Annotation {
            reductions: annotation.reductions.iter().filter_map(restate).collect(),
            ..*annotation
        }
    }

    fn finish(self) -> Annotations {
        // The only kernel item of an initial item set has the one lookahead `$end`.
        let at_start = |annotation: &Annotation| {
            annotation.winner(self.grammar, |_| annotation.token == TokenId::END)
        };
        let initial = (self.annotated.iter().take(self.grammar.starts.len()))
            .map(|core| core.annotations.iter().map(at_start).collect())
            .collect();
        let mut lanes: IndexVec<CoreId, Vec<Lane>> =
            self.cores.iter().map(|_| Vec::new()).collect();
        for (source, lane) in (self.annotated.into_vec().into_iter()).flat_map(|core| core.incoming)
        {
            lanes[source].push(lane);
        }
        for lanes in lanes.iter_mut() {
            lanes.sort_unstable_by_key(|lane| lane.slot);
        }
        Annotations { initial, lanes }
    }
}
