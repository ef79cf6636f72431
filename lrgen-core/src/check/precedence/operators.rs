//! Finds the operators of a grammar by the shapes of its rules.

use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::convention::{Convention, Role, spelling};
use crate::conflict::unit_closure;
use crate::grammar::{Grammar, NonterminalId, RuleId, Symbol, TokenId};
use crate::sets::{Sets, TokenSet};

/// A way to extend an operand to the right, as `e '+' e` and `e '[' e ']'` extend an `e`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Extension {
    pub(super) rule: RuleId,
    pub(super) is_infix: bool,
    /// Whether the rule names the token itself. In `e op e`, the token is inside `op`.
    pub(super) is_direct: bool,
}

/// A nonterminal such as `expr`.
pub(super) struct Operand {
    /// The nonterminal, and those that it derives by unit rules.
    pub(super) kinds: BTreeSet<NonterminalId>,
    /// By the first token after the operand.
    pub(super) extensions: FxHashMap<TokenId, Extension>,
}

pub(super) struct Operators<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    operands: FxHashMap<NonterminalId, Rc<Operand>>,
    infix_roles: FxHashMap<TokenId, Role>,
}

impl<'a> Operators<'a> {
    pub(super) fn new(grammar: &'a Grammar, sets: &'a Sets) -> Self {
        Self {
            grammar,
            sets,
            operands: FxHashMap::default(),
            infix_roles: FxHashMap::default(),
        }
    }

    /// The nonterminal that `rule` ends with, if it ends with one.
    pub(super) fn last_operand(&mut self, rule: RuleId) -> Option<Rc<Operand>> {
        let id = self.grammar.rules[rule].rhs.last()?.nonterminal()?;
        if !self.operands.contains_key(&id) {
            self.operands.insert(id, Rc::new(self.operand(id)));
        }
        Some(Rc::clone(&self.operands[&id]))
    }

    fn operand(&self, id: NonterminalId) -> Operand {
        let grammar = self.grammar;
        let kinds = unit_closure(grammar, id);
        let mut extensions: FxHashMap<TokenId, Extension> = FxHashMap::default();
        for &rule in kinds.iter().flat_map(|&it| &grammar.nonterminals[it].rules) {
            let rhs = &grammar.rules[rule].rhs;
            if rhs.len() < 2 || rhs[0] != Symbol::Nonterminal(id) {
                continue;
            }
            let extension = Extension {
                rule,
                is_infix: rhs.last() == rhs.first(),
                is_direct: rhs[1].token().is_some(),
            };
            let rank = |it: &Extension| (it.is_direct, it.is_infix);
            for token in self.first(&rhs[1..]).iter() {
                let known = extensions.entry(token).or_insert(extension);
                if rank(&extension) > rank(known) {
                    *known = extension;
                }
            }
        }
        Operand { kinds, extensions }
    }

    fn first(&self, symbols: &[Symbol]) -> TokenSet {
        let mut first = TokenSet::new(self.grammar.tokens.len());
        self.sets.add_first(symbols, &mut first);
        first
    }

    /// The role of `token`, which starts `extension`.
    pub(super) fn role_of_token(&mut self, token: TokenId, extension: Extension) -> Role {
        let grammar = self.grammar;
        match (extension.is_infix, extension.is_direct) {
            (true, true) => {
                *(self.infix_roles.entry(token)).or_insert_with(|| Role::infix(grammar, token))
            }
            (true, false) => Role::unclear(Convention::Unfamiliar),
            (false, _) => Role::postfix(grammar, token),
        }
    }

    /// The role of a rule that ends with its operand.
    pub(super) fn role_of_rule(&self, rule: RuleId) -> Role {
        let grammar = self.grammar;
        let rhs = &grammar.rules[rule].rhs;
        let is_optional = |symbols: &[Symbol]| symbols.iter().all(|&it| self.sets.is_nullable(it));
        match **rhs {
            [Symbol::Token(first), ref middle @ .., _] if is_optional(middle) => {
                Role::prefix(grammar, first)
            }
            // `e '/' '=' e` need not be a division.
            [
                Symbol::Nonterminal(_),
                Symbol::Token(infix),
                Symbol::Token(_),
                ..,
            ] => Role::unclear(Role::infix(grammar, infix).convention),
            [Symbol::Nonterminal(_), Symbol::Token(infix), _, ..] => Role::infix(grammar, infix),
            [_, Symbol::Token(infix), _]
                if Role::infix(grammar, infix).convention == Convention::Assignment =>
            {
                Role::infix(grammar, infix)
            }
            [Symbol::Token(first), ..]
                if spelling(grammar, first).contains(char::is_alphabetic) =>
            {
                Role::unclear(Convention::Keyword)
            }
            [Symbol::Token(_), ..] => Role::unclear(Convention::Unary),
            [first, last] if first != last => Role::unclear(Convention::Unary),
            _ => Role::unclear(Convention::Unfamiliar),
        }
    }

    /// A declared token that can stand for the operator of `rule` in a `%prec`: `AT` in
    /// `e AT TIME ZONE e`, or a token of `op` in `e op e` if all of them have one level.
    pub(super) fn declared_operator(&self, rule: RuleId) -> Option<TokenId> {
        let rhs = &self.grammar.rules[rule].rhs;
        let operator = match **rhs {
            [first, ref operator @ .., last] if first == last => operator,
            [ref operator @ .., _] => operator,
            [] => return None,
        };
        let level = |token| Some(self.grammar.tokens[token].precedence?.level);
        let tokens = self.first(operator);
        let first = tokens.iter().next().filter(|&it| level(it).is_some())?;
        let has_one_level = tokens.iter().all(|other| level(other) == level(first));
        has_one_level.then_some(first)
    }
}
