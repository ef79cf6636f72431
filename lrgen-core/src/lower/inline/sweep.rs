//! Removes the nonterminals that inlining has left without a use, and renumbers the rest.

use crate::grammar::{NonterminalId, Origin, Rule, Symbol};
use crate::index::IndexVec;
use crate::lower::Lowering;

impl Lowering<'_> {
    /// `written` are the rules before inlining.
    pub(super) fn sweep(&mut self, written: &[Rule]) {
        let is_kept = self.still_needed(written);
        let grammar = &mut self.grammar;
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
            if rule.lhs == NonterminalId::ACCEPT
                && let Some(start) = starts.next()
            {
                (start.symbol, start.rule) = (renamed[start.symbol], grammar.rules.next_id());
            }
            grammar.rules.push(rule);
        }
    }

    /// What the file defines stays, to be warned of if useless, unless it was inlined somewhere.
    fn still_needed(&self, written: &[Rule]) -> IndexVec<NonterminalId, bool> {
        let nonterminals = &self.grammar.nonterminals;
        let mut was_used = IndexVec::filled(false, nonterminals.len());
        written
            .iter()
            .flat_map(Rule::nonterminals)
            .for_each(|id| was_used[id] = true);
        let mut uses = IndexVec::filled(Vec::new(), nonterminals.len());
        for rule in &self.grammar.rules {
            uses[rule.lhs].extend(rule.nonterminals());
        }
        let is_root = |&id: &NonterminalId| match nonterminals[id].origin {
            Origin::Written => !(was_used[id] && self.names.inline.contains(&id)),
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
}
