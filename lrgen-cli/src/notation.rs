//! How textbooks write symbols, rules, items and table entries.

use std::fmt::{self, Display, Write};

use lrgen_core::automaton::Item;
use lrgen_core::grammar::{Grammar, Method, NonterminalId, RuleId, Symbol, TokenId};
use lrgen_core::index::IndexVec;
use lrgen_core::sets::TokenSet;
use lrgen_core::table::{Action, ConflictCounts};

use crate::escape;

/// A grammar's symbols, each spelled once for all.
pub struct Notation<'a> {
    pub grammar: &'a Grammar,
    tokens: IndexVec<TokenId, String>,
    nonterminals: IndexVec<NonterminalId, String>,
}

impl<'a> Notation<'a> {
    /// Spells each symbol as a harmless [line](escape::line).
    pub fn new(grammar: &'a Grammar) -> Self {
        Self::spelled(grammar, escape::line)
    }

    /// Spells each symbol as `spell` makes of its name.
    pub fn spelled(grammar: &'a Grammar, spell: impl Fn(&str) -> String) -> Self {
        let nonterminals = grammar.nonterminals.iter();
        Self {
            grammar,
            tokens: grammar.tokens.iter().map(|it| spell(&it.name)).collect(),
            nonterminals: nonterminals.map(|it| spell(&it.name)).collect(),
        }
    }

    pub fn token(&self, token: TokenId) -> &str {
        &self.tokens[token]
    }

    pub fn nonterminal(&self, nonterminal: NonterminalId) -> &str {
        &self.nonterminals[nonterminal]
    }

    pub fn symbol(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Token(token) => self.token(token),
            Symbol::Nonterminal(nonterminal) => self.nonterminal(nonterminal),
        }
    }

    /// The members of `tokens`, in the order of a table's columns.
    pub fn members(&self, tokens: &TokenSet) -> Vec<&str> {
        in_column_order(tokens).map(|it| self.token(it)).collect()
    }

    /// `{'=', $end}`.
    pub fn set(&self, tokens: &TokenSet) -> String {
        format!("{{{}}}", self.members(tokens).join(", "))
    }

    /// `E → E '+' T`, or `E → ε`.
    pub fn rule(&self, rule: RuleId) -> String {
        let is_empty = self.grammar.rules[rule].rhs.is_empty();
        self.rule_with(rule, is_empty.then_some((0, "ε")))
    }

    /// `E → E • '+' T`.
    pub fn item(&self, item: Item) -> String {
        self.rule_with(item.rule(), Some((item.dot(), "•")))
    }

    fn rule_with(&self, rule: RuleId, mark: Option<(usize, &str)>) -> String {
        let rule = &self.grammar.rules[rule];
        let mut words = vec![self.nonterminal(rule.lhs), "→"];
        words.extend(rule.rhs.iter().map(|&symbol| self.symbol(symbol)));
        if let Some((position, mark)) = mark {
            words.insert(2 + position, mark);
        }
        words.join(" ")
    }
}

/// The members of `tokens`, with `$end` last.
pub fn in_column_order(tokens: &TokenSet) -> impl Iterator<Item = TokenId> {
    let end = tokens.contains(TokenId::END).then_some(TokenId::END);
    tokens.iter().filter(|&it| it != TokenId::END).chain(end)
}

/// `s5`, `r2`, `acc` or `err`.
pub fn action(action: Action) -> impl Display {
    fmt::from_fn(move |f| match action {
        Action::Shift(state) => write!(f, "s{state}"),
        Action::Reduce(rule) => write!(f, "r{rule}"),
        Action::Accept => f.write_str("acc"),
        Action::Forbid => f.write_str("err"),
    })
}

/// `members` with `separator` between them.
pub fn joined(members: impl IntoIterator<Item = impl Display>, separator: &str) -> String {
    let mut text = String::new();
    for (index, member) in members.into_iter().enumerate() {
        _ = write!(text, "{}{member}", if index == 0 { "" } else { separator });
    }
    text
}

/// `LALR(1)`.
pub fn method(method: Method) -> &'static str {
    match method {
        Method::Lr0 => "LR(0)",
        Method::Slr => "SLR(1)",
        Method::Lalr => "LALR(1)",
        Method::Ielr => "IELR(1)",
        Method::Canonical => "canonical LR(1)",
        other => other.name(),
    }
}

/// `1 state`, `2 states`.
pub fn count(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `no conflicts`, or `2 shift/reduce conflicts and 1 reduce/reduce conflict`.
pub fn conflicts(counts: ConflictCounts) -> String {
    let kinds = [
        (counts.shift_reduce, "shift/reduce conflict"),
        (counts.reduce_reduce, "reduce/reduce conflict"),
    ];
    let present = kinds.into_iter().filter(|&(number, _)| number > 0);
    let parts: Vec<_> = present.map(|(number, kind)| count(number, kind)).collect();
    match parts.is_empty() {
        true => "no conflicts".to_owned(),
        false => parts.join(" and "),
    }
}
