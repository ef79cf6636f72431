//! Chooses among the readings of an edge by Bison's rules (its manual, "Using GLR to Resolve
//! Ambiguities"), and finds where those leave the input ambiguous.
//!
//! The highest `%dprec` wins, but only if every reading has one. Readings that tie must all have the
//! same `%merge`. A reading that loses is never looked into, so an ambiguity inside it does not count.
//! Bison compares readings in pairs as it meets them, and so may call two losers ambiguous before it
//! meets the winner. Here the result does not depend on the order.

use core::ops::Range;

use super::super::heap::Vec;
use super::graph::{Content, Ends, Graph, PartId, WayId};
use super::{Automaton, Readings};

/// The `%dprec` and `%merge` of a rule. Each is 0 if the rule has none.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Preference {
    /// A higher one wins.
    pub dprec: usize,
    /// The number of the function.
    pub merge: usize,
}

/// A rule, and the positions that each of its symbols covers.
pub struct Reading {
    /// The rule's step.
    pub step: usize,
    /// From left to right.
    pub symbols: Vec<Range<usize>>,
}

/// A nonterminal that has two readings, with nothing to choose between them.
pub struct Ambiguity {
    /// The positions that it covers; see [`Graph::ends`].
    pub extent: Range<usize>,
    /// Two of its readings.
    pub readings: [Reading; 2],
}

/// The ways of `part` that `%dprec` does not rule out, newest first.
#[inline]
pub(super) fn best_ways<'a, A: Automaton>(
    graph: &'a Graph,
    automaton: &'a A,
    part: PartId,
) -> impl Iterator<Item = WayId> + Clone + 'a {
    let dprec = move |way| automaton.preference(graph.step(way)).dprec;
    let all = graph.ways(part).map(dprec);
    let (lowest, highest) = all.fold((usize::MAX, 0), |(low, high), it| {
        (low.min(it), high.max(it))
    });
    (graph.ways(part)).filter(move |&way| lowest == 0 || dprec(way) == highest)
}

/// Whether `way` is the start of more than one reading.
#[inline]
fn branches(graph: &Graph, mut way: WayId) -> bool {
    while let Some(Content::Derived(next)) = graph.rest(way).map(|suffix| graph.content(suffix)) {
        if graph.older_way(next).is_some() {
            return true;
        }
        way = next;
    }
    false
}

/// Two ways of `edge` that `%dprec` leaves, if it leaves several readings. They are the same way if
/// the readings differ only in a suffix. If `%merge` cannot join all the readings, it cannot join these.
fn rivals<A: Automaton>(graph: &Graph, automaton: &A, edge: PartId) -> Option<[WayId; 2]> {
    let mut ways = best_ways(graph, automaton, edge);
    let first = ways.next()?;
    let preference = |way| automaton.preference(graph.step(way));
    let unlike = ways
        .clone()
        .find(|&way| preference(way) != preference(first));
    let second = (unlike.or(ways.next())).or_else(|| branches(graph, first).then_some(first))?;
    Some([second, first])
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Visit {
    Due,
    Open,
    Done,
}

/// An entry of the depth-first search's stack.
#[derive(Clone, Copy)]
enum Task {
    Edge(PartId),
    Suffix(PartId),
    /// All that lies beneath this part has been visited.
    Leave(PartId),
}

/// The smallest ambiguity under `roots`, as `width` measures extents. A cycle in the derivation is an
/// ambiguity even under `%merge`, because it has infinitely many readings.
pub fn find_ambiguity<A: Automaton>(
    graph: &Graph,
    automaton: &A,
    roots: &[PartId],
    width: impl Fn(Range<usize>) -> usize,
) -> Option<Ambiguity> {
    if !graph.has_choices {
        return None;
    }
    let found = unsettled_edges(graph, automaton, roots);
    if found.is_empty() {
        return None;
    }
    let ends = graph.ends();
    // Of edges with the same extent, the one that was found last lies deepest.
    let (edge, ways) = found.into_iter().rev().min_by_key(|&(edge, _)| {
        let extent = graph.extent(edge, &ends);
        (width(extent.clone()), extent.len(), extent.start)
    })?;
    let mut cursor = Readings::default();
    cursor.start(graph, edge, ways[0]);
    let first = reading(graph, &ends, ways[0], &cursor);
    if ways[0] == ways[1] {
        cursor.advance(graph);
    } else {
        cursor.start(graph, edge, ways[1]);
    }
    Some(Ambiguity {
        extent: graph.extent(edge, &ends),
        readings: [first, reading(graph, &ends, ways[1], &cursor)],
    })
}

#[inline]
fn reading(graph: &Graph, ends: &Ends, way: WayId, cursor: &Readings) -> Reading {
    let mut symbols = Vec::from_iter(cursor.edges(graph).map(|edge| graph.extent(edge, ends)));
    symbols.reverse();
    let step = graph.step(way);
    Reading { step, symbols }
}

/// Each edge under `roots` whose readings nothing settles, with two of its ways.
fn unsettled_edges<A: Automaton>(
    graph: &Graph,
    automaton: &A,
    roots: &[PartId],
) -> Vec<(PartId, [WayId; 2])> {
    let (mut found, mut visits) = (Vec::new(), Vec::new());
    visits.resize(graph.part_count(), Visit::Due);
    // The open edges that have several ways or readings. The last is blamed for a cycle.
    let mut choices: Vec<(PartId, [WayId; 2])> = Vec::new();
    let mut tasks = Vec::from_iter(roots.iter().map(|&root| Task::Edge(root)));
    while let Some(task) = tasks.pop() {
        let (Task::Edge(part) | Task::Suffix(part) | Task::Leave(part)) = task;
        let Some(visit) = visits.get_mut(part.index()) else {
            continue;
        };
        match (task, *visit) {
            (Task::Leave(_), _) => {
                *visit = Visit::Done;
                if choices.last().is_some_and(|&(edge, _)| edge == part) {
                    choices.pop();
                }
                continue;
            }
            (_, Visit::Done) => continue,
            (_, Visit::Open) => {
                found.extend(choices.last());
                continue;
            }
            (_, Visit::Due) => *visit = Visit::Open,
        }
        if let Task::Edge(edge) = task {
            let rivals = rivals(graph, automaton, edge);
            let preferences =
                |ways: [WayId; 2]| ways.map(|it| automaton.preference(graph.step(it)));
            let is_merged = |[first, second]: [Preference; 2]| first == second && first.merge != 0;
            found.extend((rivals.filter(|&it| !is_merged(preferences(it)))).map(|it| (edge, it)));
            // `%dprec` may prefer the very way that goes round a cycle, and then that has no rival.
            let mut ways = graph.ways(edge);
            let any_two = ways
                .next()
                .zip(ways.next())
                .map(|(newer, older)| [older, newer]);
            choices.extend(rivals.or(any_two).map(|ways| (edge, ways)));
        }
        tasks.push(Task::Leave(part));
        let is_unfinished = |part: &PartId| {
            visits
                .get(part.index())
                .is_some_and(|&it| it != Visit::Done)
        };
        for way in best_ways(graph, automaton, part) {
            tasks.extend(graph.rest(way).filter(is_unfinished).map(Task::Suffix));
            tasks.extend(graph.run(part, way).filter(is_unfinished).map(Task::Edge));
        }
    }
    found
}
