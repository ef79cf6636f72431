//! Where most languages put an operator, as a first guess for a suggestion.

use crate::grammar::{Associativity, Grammar, NonterminalId, Precedence, RuleId, Symbol, TokenId};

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
    /// The kind of `token` where it follows an `operand`.
    pub(super) fn after_operand(grammar: &Grammar, operand: NonterminalId, token: TokenId) -> Self {
        let mut rules = rules_after_operand(grammar, operand, token);
        match rules.any(|rhs| rhs.last() == Some(&Symbol::Nonterminal(operand))) {
            true => Self::of_infix(grammar, token),
            false => Self::Postfix,
        }
    }

    /// The kind of a rule that ends with its own left side.
    pub(super) fn of_rule(grammar: &Grammar, rule: RuleId) -> Self {
        let rule = &grammar.rules[rule];
        match *rule.rhs {
            [first, Symbol::Token(infix), ..] if first == Symbol::Nonterminal(rule.lhs) => {
                Self::of_infix(grammar, infix)
            }
            [first, ..] if first == Symbol::Nonterminal(rule.lhs) => Self::Unfamiliar,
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

    /// Whether two operators of this kind commonly share a level.
    pub(super) fn is_familiar(self) -> bool {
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

/// The operators of `operand` that have a precedence already, from the loosest.
pub(super) fn declared(grammar: &Grammar, operand: NonterminalId) -> Vec<(Convention, Precedence)> {
    let operators = grammar.nonterminals[operand]
        .rules
        .iter()
        .filter_map(|&id| {
            let rhs = &grammar.rules[id].rhs;
            match (
                rhs.last() == Some(&Symbol::Nonterminal(operand)),
                rhs.as_slice(),
            ) {
                (true, _) => Some((
                    Convention::of_rule(grammar, id),
                    grammar.rule_precedence(id)?,
                )),
                (false, &[first, Symbol::Token(token), ..])
                    if first == Symbol::Nonterminal(operand) =>
                {
                    Some((Convention::Postfix, grammar.tokens[token].precedence?))
                }
                _ => None,
            }
        });
    let mut operators: Vec<_> = operators.collect();
    operators.sort_by_key(|(_, precedence)| precedence.level);
    operators
}

/// Whether `token` is an infix or postfix operator of `operand`.
pub(super) fn follows_operand(grammar: &Grammar, operand: NonterminalId, token: TokenId) -> bool {
    rules_after_operand(grammar, operand, token)
        .next()
        .is_some()
}

fn rules_after_operand(
    grammar: &Grammar,
    operand: NonterminalId,
    token: TokenId,
) -> impl Iterator<Item = &[Symbol]> {
    let rules = grammar.nonterminals[operand].rules.iter();
    let sides = rules.map(|&rule| grammar.rules[rule].rhs.as_slice());
    sides.filter(move |rhs| rhs.starts_with(&[Symbol::Nonterminal(operand), Symbol::Token(token)]))
}

fn spelling(grammar: &Grammar, token: TokenId) -> &str {
    let token = &grammar.tokens[token];
    token
        .literal
        .as_ref()
        .or(token.alias.as_ref())
        .unwrap_or(&token.name)
}
