//! Names tokens, symbols and rules in messages, as the user wrote them.

use std::cell::RefCell;
use std::collections::BTreeSet;

use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, NonterminalId, Origin, RuleId, Symbol, TokenId};
use crate::phrase;
pub(crate) use crate::phrase::{count, list};

/// `` `'+'` ``, or `the end of input`.
pub(crate) fn token(grammar: &Grammar, token: TokenId) -> String {
    match token {
        TokenId::END => "the end of input".to_owned(),
        _ => format!("`{}`", grammar.tokens[token].name),
    }
}

/// A [`list`] of tokens.
pub(crate) fn tokens(grammar: &Grammar, tokens: &[TokenId], conjunction: &str) -> String {
    phrase::list_with(tokens, conjunction, |&id| token(grammar, id))
}

/// Spells the symbols and rules of one message, and remembers which nonterminals it has named.
///
/// A message may have to name a nonterminal that the user never wrote: `separated(x, ',')` is built
/// from a `separated1(x, ',')`. [`gloss`](Self::gloss) adds a note that explains each such name.
pub(crate) struct Names<'g> {
    pub(crate) grammar: &'g Grammar,
    named: RefCell<BTreeSet<NonterminalId>>,
}

impl<'g> Names<'g> {
    pub(crate) fn new(grammar: &'g Grammar) -> Self {
        Self {
            grammar,
            named: RefCell::default(),
        }
    }

    /// A nonterminal's name in the grammar.
    pub(crate) fn nonterminal(&self, id: NonterminalId) -> &'g str {
        self.named.borrow_mut().insert(id);
        &self.grammar.nonterminals[id].name
    }

    /// A symbol's name, or a stand-in for a mid-rule action or `$accept`, which the user never named.
    pub(crate) fn symbol(&self, symbol: Symbol) -> &'g str {
        match symbol {
            Symbol::Token(id) => &self.grammar.tokens[id].name,
            Symbol::Nonterminal(NonterminalId::ACCEPT) => "(input)",
            Symbol::Nonterminal(id) => match self.grammar.nonterminals[id].origin {
                Origin::MidRule => "{…}",
                _ => self.nonterminal(id),
            },
        }
    }

    /// Symbols with spaces between them. The middle of a long sequence is left out.
    pub(crate) fn symbols(&self, symbols: &[Symbol]) -> String {
        phrase::sequence(symbols, |&symbol| self.symbol(symbol))
    }

    /// Two sequences of symbols with `•` between them.
    pub(crate) fn around_dot(&self, before: &[Symbol], after: &[Symbol]) -> String {
        let (before, after) = (self.symbols(before), self.symbols(after));
        format!("{before} • {after}").trim().to_owned()
    }

    /// The symbols of a right side, or `%empty`.
    pub(crate) fn alternative(&self, rhs: &[Symbol]) -> String {
        match rhs {
            [] => "%empty".to_owned(),
            _ => self.symbols(rhs),
        }
    }

    /// `` `expr: expr '+' term` ``, `` `call: NAME args?` (as `NAME`) ``, or `a mid-rule action`.
    pub(crate) fn rule(&self, rule: RuleId) -> String {
        let rule = &self.grammar.rules[rule];
        if self.grammar.nonterminals[rule.lhs].origin == Origin::MidRule {
            return "a mid-rule action".to_owned();
        }
        let (lhs, rhs) = (self.nonterminal(rule.lhs), self.alternative(&rule.rhs));
        match &rule.as_written {
            Some(written) => format!("`{lhs}: {written}` (as `{rhs}`)"),
            None => format!("`{lhs}: {rhs}`"),
        }
    }

    /// A [`list`] of rules.
    pub(crate) fn rules(&self, rules: &[RuleId], conjunction: &str) -> String {
        phrase::list_with(rules, conjunction, |&id| self.rule(id))
    }

    /// Adds a note for each list named so far that the user wrote only as part of another.
    pub(crate) fn gloss(&self, mut diagnostic: Diagnostic) -> Diagnostic {
        let nonterminals = &self.grammar.nonterminals;
        for &id in self.named.borrow().iter() {
            if let Some(whole) = nonterminals[id].implied_by {
                let (part, whole) = (&nonterminals[id].name, &nonterminals[whole].name);
                let note = format!("`{part}` stands for one or more items of `{whole}`");
                diagnostic = diagnostic.note(note);
            }
        }
        diagnostic
    }
}
