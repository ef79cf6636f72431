//! Finds the rules that no sentence uses (Hopcroft and Ullman): first those that derive no text,
//! then those that the start symbols cannot reach through the rest.
//!
//! Nothing is renumbered. A useless rule keeps its place and is only left out of
//! [`Nonterminal::rules`](super::Nonterminal::rules).

use super::{Grammar, Nonterminal, NonterminalId, Origin, RuleId};
use crate::diagnostic::{Code, Diagnostic};
use crate::index::IndexVec;
use crate::wording;

impl Grammar {
    /// Sets each rule's `useless` and each nonterminal's `rules`, and reports what is useless.
    pub(crate) fn mark_useless(&mut self, diagnostics: &mut Vec<Diagnostic>) {
        let productive = self.deriving(|_| true);
        let mut productive_rules: IndexVec<NonterminalId, Vec<RuleId>> =
            IndexVec::filled(Vec::new(), self.nonterminals.len());
        for (id, rule) in self.rules.entries() {
            if rule
                .nonterminals()
                .all(|nonterminal| productive[nonterminal])
            {
                productive_rules[rule.lhs].push(id);
            }
        }
        self.rules.iter_mut().for_each(|rule| rule.useless = true);
        let mut reached = vec![NonterminalId::ACCEPT];
        while let Some(nonterminal) = reached.pop() {
            for id in std::mem::take(&mut productive_rules[nonterminal]) {
                self.rules[id].useless = false;
                self.nonterminals[nonterminal].rules.push(id);
                reached.extend(self.rules[id].nonterminals());
            }
        }
        self.report_useless(&productive, diagnostics);
    }

    fn report_useless(
        &self,
        productive: &IndexVec<NonterminalId, bool>,
        diagnostics: &mut Vec<Diagnostic>,
    ) {
        let starts = self.starts.iter().map(|start| start.symbol);
        let barren_starts: Vec<_> = starts.filter(|&id| !productive[id]).collect();
        if !barren_starts.is_empty() {
            return diagnostics.extend(barren_starts.iter().map(|&id| self.barren_start(id)));
        }
        for (id, nonterminal) in self.nonterminals.entries() {
            if nonterminal.rules.is_empty() && nonterminal.origin == Origin::Written {
                diagnostics.push(useless_nonterminal(nonterminal, productive[id]));
            }
        }
        for (id, rule) in self.rules.entries() {
            if let Some(barren) = rule.nonterminals().find(|&it| !productive[it])
                && !self.nonterminals[rule.lhs].rules.is_empty()
            {
                diagnostics.push(self.useless_rule(id, barren));
            }
        }
    }

    fn useless_rule(&self, id: RuleId, barren: NonterminalId) -> Diagnostic {
        let message = format!("rule {} is useless", wording::rule(self, id));
        let why = format!("`{}` derives no text", self.nonterminals[barren].name);
        let warning = Code::UselessRule.warning(message);
        wording::gloss(self, warning.label(self.rules[id].span, why))
    }

    fn barren_start(&self, symbol: NonterminalId) -> Diagnostic {
        const RULES_SHOWN: usize = 5;
        let start = &self.nonterminals[symbol];
        let message = format!("the start symbol `{}` derives no sentence", start.name);
        let mut error = Code::EmptyLanguage.error(message).label(start.span, "");
        for (id, rule) in self
            .rules
            .entries()
            .filter(|(_, rule)| rule.lhs == symbol)
            .take(RULES_SHOWN)
        {
            error = error.label(
                rule.span,
                format!("{} never ends in tokens alone", wording::rule(self, id)),
            );
        }
        error.help("a recursive nonterminal needs an alternative that does not recurse")
    }
}

fn useless_nonterminal(nonterminal: &Nonterminal, is_productive: bool) -> Diagnostic {
    let Nonterminal { name, span, .. } = nonterminal;
    let message = format!("nonterminal `{name}` is useless, and so are its rules");
    let why = match is_productive {
        true => "no useful rule leads here from the start symbol",
        false => "none of its rules ever ends in tokens alone",
    };
    Code::UselessNonterminal.warning(message).label(*span, why)
}
