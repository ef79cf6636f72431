//! Finds the rules that no sentence uses (Hopcroft and Ullman): first those that derive no text,
//! then those that the start symbols cannot reach through the rest.
//!
//! Nothing is renumbered. A useless rule keeps its place and is only left out of
//! [`Nonterminal::rules`].

use crate::diagnostic::report::Report;
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::{Grammar, Nonterminal, NonterminalId, Origin, RuleId};
use crate::index::IndexVec;
use crate::wording::Names;

/// Sets each rule's `useless` and each nonterminal's `rules`, and reports what is useless.
pub(super) fn mark(mut grammar: Grammar, report: &mut Report) -> Grammar {
    // After an error, rules may be missing, and the rest would only seem useless.
    if report.has_errors() {
        return grammar;
    }
    let productive = grammar.deriving(|_| true);
    let mut productive_rules: IndexVec<NonterminalId, Vec<RuleId>> =
        IndexVec::filled(Vec::new(), grammar.nonterminals.len());
    for (id, rule) in grammar.rules.entries() {
        if rule
            .nonterminals()
            .all(|nonterminal| productive[nonterminal])
        {
            productive_rules[rule.lhs].push(id);
        }
    }
    grammar
        .rules
        .iter_mut()
        .for_each(|rule| rule.useless = true);
    let mut reached = vec![NonterminalId::ACCEPT];
    while let Some(nonterminal) = reached.pop() {
        for id in std::mem::take(&mut productive_rules[nonterminal]) {
            grammar.rules[id].useless = false;
            grammar.nonterminals[nonterminal].rules.push(id);
            reached.extend(grammar.rules[id].nonterminals());
        }
    }
    report_useless(&grammar, &productive, report);
    grammar
}

fn report_useless(
    grammar: &Grammar,
    productive: &IndexVec<NonterminalId, bool>,
    report: &mut Report,
) {
    let starts = grammar.starts.iter().map(|start| start.symbol);
    let barren_starts: Vec<_> = starts.filter(|&id| !productive[id]).collect();
    if !barren_starts.is_empty() {
        for id in barren_starts {
            report.add(barren_start(grammar, id));
        }
        return;
    }
    for (id, nonterminal) in grammar.nonterminals.entries() {
        if nonterminal.rules.is_empty() && nonterminal.origin == Origin::Written {
            report.add(useless_nonterminal(nonterminal, productive[id]));
        }
    }
    for (id, rule) in grammar.rules.entries() {
        if let Some(barren) = rule.nonterminals().find(|&it| !productive[it]) {
            if !grammar.nonterminals[rule.lhs].rules.is_empty() {
                report.add(useless_rule(grammar, id, barren));
            }
        }
    }
}

fn useless_rule(grammar: &Grammar, id: RuleId, barren: NonterminalId) -> Diagnostic {
    let names = Names::new(grammar);
    let message = format!("rule {} is useless", names.rule(id));
    let why = format!("`{}` derives no text", names.nonterminal(barren));
    let warning = Code::UselessRule.warning(message);
    names.gloss(warning.label(grammar.rules[id].span, why))
}

fn barren_start(grammar: &Grammar, symbol: NonterminalId) -> Diagnostic {
    const RULES_SHOWN: usize = 5;
    let start = &grammar.nonterminals[symbol];
    let message = format!("the start symbol `{}` derives no sentence", start.name);
    let mut error = Code::EmptyLanguage.error(message).label(start.span, "");
    for (id, rule) in grammar
        .rules
        .entries()
        .filter(|(_, rule)| rule.lhs == symbol)
        .take(RULES_SHOWN)
    {
        let text = Names::new(grammar).rule(id);
        error = error.label(rule.span, format!("{text} never ends in tokens alone"));
    }
    error.help("a recursive nonterminal needs an alternative that does not recurse")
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
