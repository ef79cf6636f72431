//! Where most languages put an operator, as a first guess for a suggestion.

use crate::conflict::unit_closure;
use crate::grammar::{Associativity, Grammar, NonterminalId, Precedence, RuleId, Symbol, TokenId};
use crate::sort::sort_by_key;

/// A kind of operator, from the loosest to the tightest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Convention {
    /// A rule such as `IF e THEN e`, which extends as far as it can.
    Keyword,
    Sequence,
    Assignment,
    Conditional,
    Or,
    And,
    Comparison,
    Unfamiliar,
    Sum,
    Product,
    Unary,
    Power,
    Postfix,
}

/// The spellings of the infix operators, and the names that their tokens commonly have.
const INFIX: &[(Convention, &str)] = &[
    (Convention::Sequence, "; , SEMI SEMICOLON COMMA"),
    (Convention::Assignment, "= := += -= *= /= ASSIGN"),
    (Convention::Conditional, "? QUESTION"),
    (Convention::Or, "|| OR"),
    (Convention::And, "&& AND"),
    (
        Convention::Comparison,
        "== != <> < <= > >= EQ NE NEQ LT LE GT GE",
    ),
    (Convention::Sum, "+ - PLUS MINUS ADD SUB"),
    (
        Convention::Product,
        "* / % TIMES STAR MUL MULT DIV DIVIDE SLASH MOD PERCENT",
    ),
    (Convention::Power, "^ ** POW POWER CARET"),
];

impl Convention {
    /// The kind of a rule that ends with its operand.
    pub(super) fn of_rule(grammar: &Grammar, rule: RuleId) -> Self {
        match *grammar.rules[rule].rhs {
            [first, Symbol::Token(infix), .., last] if first == last => {
                Self::of_infix(grammar, infix)
            }
            [first, .., last] if first == last => Self::Unfamiliar,
            [Symbol::Token(first), _, _, ..]
                if spelling(grammar, first).contains(char::is_alphabetic) =>
            {
                Self::Keyword
            }
            _ => Self::Unary,
        }
    }

    fn of_infix(grammar: &Grammar, token: TokenId) -> Self {
        let spelling = spelling(grammar, token);
        // `T_PLUS` is as good as `PLUS`.
        let spelling = spelling.rsplit('_').next().unwrap_or(spelling);
        let mut kinds = INFIX.iter();
        let known = kinds.find(|(_, names)| {
            names
                .split(' ')
                .any(|name| name.eq_ignore_ascii_case(spelling))
        });
        known.map_or(Self::Unfamiliar, |&(kind, _)| kind)
    }

    /// Whether the kind is known. Two operators of one known kind usually share a level.
    pub(super) fn is_known(self) -> bool {
        self != Self::Unfamiliar
    }

    pub(super) fn associativity(self) -> Associativity {
        match self {
            Self::Keyword | Self::Unary | Self::Postfix => Associativity::Unspecified,
            Self::Assignment | Self::Conditional | Self::Power => Associativity::Right,
            _ => Associativity::Left,
        }
    }

    /// A name for a token that only `%prec` uses.
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Keyword => "LOWEST",
            Self::Unary => "UNARY",
            Self::Conditional => "CONDITIONAL",
            _ => "BINARY",
        }
    }
}

/// The rules of an operand such as `expr`, and of the nonterminals that it derives by unit rules.
pub(super) struct Operators<'a> {
    grammar: &'a Grammar,
    operand: Symbol,
    rules: Vec<RuleId>,
}

impl<'a> Operators<'a> {
    pub(super) fn new(grammar: &'a Grammar, operand: NonterminalId) -> Self {
        let kinds = unit_closure(grammar, operand).into_iter();
        Self {
            grammar,
            operand: Symbol::Nonterminal(operand),
            rules: kinds
                .flat_map(|kind| &grammar.nonterminals[kind].rules)
                .copied()
                .collect(),
        }
    }

    /// The kind of `token`, if it is an infix or postfix operator.
    pub(super) fn after_operand(&self, token: TokenId) -> Option<Convention> {
        let sides = self.rules.iter().map(|&rule| &self.grammar.rules[rule].rhs);
        let sides = sides.filter(|rhs| rhs.starts_with(&[self.operand, Symbol::Token(token)]));
        let kinds = sides.map(|rhs| match rhs.ends_with(&[self.operand]) {
            true => Convention::of_infix(self.grammar, token),
            false => Convention::Postfix,
        });
        kinds.min()
    }

    /// The operators that have a precedence already, from the loosest.
    pub(super) fn declared(&self) -> Vec<(Convention, Precedence)> {
        let grammar = self.grammar;
        let declared = self
            .rules
            .iter()
            .filter_map(|&id| match *grammar.rules[id].rhs {
                [_, .., last] if last == self.operand => Some((
                    Convention::of_rule(grammar, id),
                    grammar.rule_precedence(id)?,
                )),
                [first, Symbol::Token(token), ..] if first == self.operand => {
                    Some((Convention::Postfix, grammar.tokens[token].precedence?))
                }
                _ => None,
            });
        let mut declared: Vec<_> = declared.collect();
        sort_by_key(&mut declared, |(_, precedence)| precedence.level);
        declared
    }
}

fn spelling(grammar: &Grammar, token: TokenId) -> &str {
    let token = &grammar.tokens[token];
    token
        .literal
        .as_ref()
        .or(token.alias.as_ref())
        .unwrap_or(&token.name)
}
