//! IELR(1): Denny and Malloy, "The IELR(1) algorithm for generating minimal LR(1) parser tables for
//! non-LR(1) grammars with conflict resolution" (2010).
//!
//! 1. Build LALR. Each token with several actions in an item set is an *inadequacy*.
//! 2. [`annotate`]: carry each inadequacy back through the cores that lead to it, for as long as
//!    the action that wins it depends on their lookaheads.
//! 3. [`split`]: rebuild the item sets, and merge two only if no annotation gives them different
//!    winners.
//! 4. Number the result, and find its lookaheads as LALR does.
//!
//! One departure: the paper's item sets carry filtered lookaheads, and ours only the winner of each
//! annotation. That is enough, since the resolver is *merge-stable*: if two sets of actions have
//! the same winner, so has their union.
//!
//! Invariant: wherever a canonical LR(1) state has an action, the item set that the same symbols
//! lead to resolves to the same one.
//!
//! In `s: P dash '-' | Q dash ';'` with `dash: '-' | '-' '-'` and `%left '-'`, the core after `'-'`
//! has an inadequacy on `'-'`. Reducing wins it after `P`, shifting after `Q`, so that core splits.

mod annotate;
mod split;

use std::sync::Arc;

use super::item::Closer;
use super::limit::{StateLimit, TooManyStates};
use super::{Automaton, ItemSetId, lalr};
use crate::grammar::{Grammar, Method, Symbol};
use crate::index::IndexVec;
use crate::sets::Sets;
use split::{Isocore, IsocoreId};

impl Automaton {
    /// The IELR automaton, given that `self` is the LALR one; `None` if they are the same.
    pub(crate) fn split_for_ielr(
        &self,
        grammar: &Grammar,
        sets: &Sets,
        limit: StateLimit,
    ) -> Result<Option<Self>, TooManyStates> {
        let mut budget = limit.for_annotations();
        let annotations = annotate::annotate(grammar, sets, self, &mut budget)?;
        let mut budget = limit.for_item_sets(Method::Ielr);
        let isocores = split::split(grammar, &self.cores, &annotations, &mut budget)?;
        if isocores.len() == self.cores.len() {
            return Ok(None);
        }
        let numbered = number(grammar, self, &isocores);
        Ok(Some(lalr::add_lookaheads(grammar, sets, numbered)))
    }
}

/// Splits `lalr` where IELR must. It is labelled as IELR already, so if nothing splits it is the
/// result.
pub(super) fn build(
    grammar: &Grammar,
    sets: &Sets,
    lalr: Automaton,
    limit: StateLimit,
) -> Result<Automaton, TooManyStates> {
    Ok(lalr.split_for_ielr(grammar, sets, limit)?.unwrap_or(lalr))
}

/// Makes an automaton, still without lookaheads, of the isocores that can be reached. They are
/// numbered as textbooks number item sets.
fn number(
    grammar: &Grammar,
    lalr: &Automaton,
    isocores: &IndexVec<IsocoreId, Isocore>,
) -> Automaton {
    let mut automaton = Automaton::empty(Method::Ielr, Arc::clone(&lalr.cores));
    let mut closer = Closer::new(grammar);
    let mut order: IndexVec<ItemSetId, IsocoreId> =
        isocores.ids().take(grammar.starts.len()).collect();
    let mut numbers: IndexVec<IsocoreId, Option<ItemSetId>> =
        IndexVec::filled(None, isocores.len());
    for (number, &start) in order.entries() {
        numbers[start] = Some(number);
    }
    while let Some(&next) = order.get(automaton.item_sets.len()) {
        let Isocore { core, targets, .. } = &isocores[next];
        let own = &lalr.cores[*core];
        let mut new: Vec<(Symbol, IsocoreId)> = Vec::new();
        for (&symbol, &target) in own.symbols.iter().zip(targets) {
            new.extend(numbers[target].is_none().then_some((symbol, target)));
        }
        if new.len() > 1 {
            let symbols = closer
                .close(&own.kernel)
                .iter()
                .filter_map(|item| item.next_symbol(grammar));
            let found =
                symbols.filter_map(|symbol| new.binary_search_by_key(&symbol, |it| it.0).ok());
            new = found.map(|position| new[position]).collect();
        }
        for (_, target) in new {
            numbers[target].get_or_insert_with(|| order.push(target));
        }
        let number = |&target| numbers[target].expect("every target was just numbered");
        automaton.add_item_set(*core, targets.iter().map(number));
    }
    automaton
}
