//! Slow and plain answers to hold the quick ones against.

use std::collections::BTreeMap;

use lrgen_core::grammar::{Grammar, NonterminalId, StartId, Symbol, TokenId};
use lrgen_core::index::IndexVec;

/// Texts, each with its number of derivations: 1, or 2 for more.
pub type Texts = BTreeMap<Vec<TokenId>, usize>;

/// The sentences of the first start symbol with at most `longest` tokens.
pub fn sentences(grammar: &Grammar, longest: usize) -> Texts {
    let mut texts: IndexVec<NonterminalId, Texts> =
        IndexVec::filled(Texts::new(), grammar.nonterminals.len());
    loop {
        let mut next: IndexVec<NonterminalId, Texts> = IndexVec::filled(Texts::new(), texts.len());
        for (_, rule) in grammar.useful_rules().skip(1) {
            let whole =
                rule.rhs.iter().fold(
                    Texts::from([(Vec::new(), 1)]),
                    |left, symbol| match *symbol {
                        Symbol::Token(token) => {
                            concatenate(&left, &Texts::from([(vec![token], 1)]), longest)
                        }
                        Symbol::Nonterminal(id) => concatenate(&left, &texts[id], longest),
                    },
                );
            whole
                .into_iter()
                .for_each(|(text, ways)| add(&mut next[rule.lhs], text, ways));
        }
        if next == texts {
            return next[grammar.starts[StartId::FIRST].symbol].clone();
        }
        texts = next;
    }
}

fn concatenate(left: &Texts, right: &Texts, longest: usize) -> Texts {
    let mut both = Texts::new();
    for (head, head_ways) in left {
        for (tail, tail_ways) in right
            .iter()
            .filter(|(tail, _)| head.len() + tail.len() <= longest)
        {
            add(&mut both, [&head[..], tail].concat(), head_ways * tail_ways);
        }
    }
    both
}

fn add(texts: &mut Texts, text: Vec<TokenId>, ways: usize) {
    let count = texts.entry(text).or_default();
    *count = (*count + ways).min(2);
}
