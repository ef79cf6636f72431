//! Removes the nonterminals that inlining has left without a use, and renumbers the rest.

use crate::ebnf::Ebnf;
use crate::grammar::{Grammar, NonterminalId, Origin, Rule, Symbol};
use crate::index::IndexVec;

/// `written` are the rules before inlining.
pub(super) fn sweep(grammar: &mut Grammar, ebnf: &Ebnf, written: &[Rule]) {
    let is_kept = still_needed(grammar, ebnf, written);

    let mut renamed = IndexVec::filled(NonterminalId::ACCEPT, is_kept.len());
    let nonterminals = std::mem::take(&mut grammar.nonterminals).into_vec();
    for (id, nonterminal) in is_kept
        .ids()
        .zip(nonterminals)
        .filter(|(id, _)| is_kept[*id])
    {
        renamed[id] = grammar.nonterminals.push(nonterminal);
    }
    for nonterminal in grammar.nonterminals.iter_mut() {
        let whole = nonterminal.implied_by.filter(|&id| is_kept[id]);
        nonterminal.implied_by = whole.map(|id| renamed[id]);
    }
    let mut starts = grammar.starts.iter_mut();
    let rules = std::mem::take(&mut grammar.rules).into_vec();
    for mut rule in rules.into_iter().filter(|rule| is_kept[rule.lhs]) {
        rule.lhs = renamed[rule.lhs];
        for symbol in rule.rhs.iter_mut().chain(&mut rule.context) {
            if let Symbol::Nonterminal(id) = symbol {
                *id = renamed[*id];
            }
        }
        if rule.lhs == NonterminalId::ACCEPT {
            if let Some(start) = starts.next() {
                (start.symbol, start.rule) = (renamed[start.symbol], grammar.rules.next_id());
            }
        }
        grammar.rules.push(rule);
    }
}

/// Which nonterminals stay. A rule of the file stays even if nothing uses it, so that it gets its
/// warning, unless it is `%inline` and has been written out somewhere.
fn still_needed(grammar: &Grammar, ebnf: &Ebnf, written: &[Rule]) -> IndexVec<NonterminalId, bool> {
    let nonterminals = &grammar.nonterminals;
    let mut was_used = IndexVec::filled(false, nonterminals.len());
    written
        .iter()
        .flat_map(Rule::nonterminals)
        .for_each(|id| was_used[id] = true);
    let mut uses = IndexVec::filled(Vec::new(), nonterminals.len());
    for rule in &grammar.rules {
        uses[rule.lhs].extend(rule.nonterminals());
    }
    let is_inline = |id: NonterminalId| {
        nonterminals[id]
            .definition
            .is_some_and(|it| ebnf.definitions[it].is_inline)
    };
    let is_root = |&id: &NonterminalId| match nonterminals[id].origin {
        Origin::Written => !(was_used[id] && is_inline(id)),
        origin => origin == Origin::Accept,
    };
    let mut reached: Vec<_> = nonterminals.ids().filter(is_root).collect();
    let mut is_kept = IndexVec::filled(false, nonterminals.len());
    while let Some(id) = reached.pop() {
        is_kept[id] = true;
        reached.append(&mut uses[id]);
    }
    is_kept
}
