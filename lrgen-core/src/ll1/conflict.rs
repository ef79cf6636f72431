//! Why rules share a cell of the LL(1) table.

use crate::diagnostic::{Code, Diagnostic};
use crate::digraph::{self, Relation};
use crate::grammar::{Grammar, NonterminalId, RuleId, Symbol, TokenId};
use crate::index::IndexVec;
use crate::sets::Sets;
use crate::wording::{self, Names};

/// Rules of one nonterminal that are predicted on the same tokens.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// Their left side.
    pub nonterminal: NonterminalId,
    /// At least two, in order.
    pub rules: Vec<RuleId>,
    /// The tokens whose cells hold exactly these rules, in order.
    pub tokens: Vec<TokenId>,
    /// What to mend first.
    pub cause: Cause,
}

/// The reason for a [`Conflict`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// This rule can start with its own left side, at once or through other rules.
    LeftRecursion(RuleId),
    /// Several rules can start with the same token. They all begin with this many equal symbols,
    /// which is 0 if the prefix only shows once nonterminals are expanded.
    CommonPrefix(usize),
    /// This rule can derive nothing, and a token that can follow it also predicts another rule.
    FirstFollow(RuleId),
}

impl Cause {
    /// `left recursion`, `common prefix` or `FIRST/FOLLOW clash`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::LeftRecursion(_) => "left recursion",
            Self::CommonPrefix(_) => "common prefix",
            Self::FirstFollow(_) => "FIRST/FOLLOW clash",
        }
    }
}

impl Conflict {
    /// The cause in one line, which starts with its [name](Cause::name).
    pub fn describe(&self, grammar: &Grammar) -> String {
        self.describe_with(&Names::new(grammar))
    }

    fn describe_with(&self, names: &Names) -> String {
        let grammar = names.grammar;
        let lhs = names.nonterminal(self.nonterminal);
        let tokens = wording::tokens(grammar, &self.tokens, "or");
        let detail = match self.cause {
            Cause::LeftRecursion(rule) => {
                format!("{} can start with `{lhs}`", names.rule(rule))
            }
            Cause::CommonPrefix(0) => format!("several rules of `{lhs}` can start with {tokens}"),
            Cause::CommonPrefix(length) => {
                let prefix = names.symbols(&grammar.rules[self.rules[0]].rhs[..length]);
                format!(
                    "{} rules of `{lhs}` start with `{prefix}`",
                    self.rules.len()
                )
            }
            Cause::FirstFollow(rule) => format!(
                "{} can match nothing, and {tokens} can follow it, but also predicts another rule",
                names.rule(rule)
            ),
        };
        format!("{}: {detail}", self.cause.name())
    }

    /// The error that refuses a predictive parser.
    pub fn diagnostic(&self, grammar: &Grammar) -> Diagnostic {
        let names = Names::new(grammar);
        let lhs = names.nonterminal(self.nonterminal);
        let tokens = wording::tokens(grammar, &self.tokens, "and");
        let mut error = Code::Ll1Conflict.error(format!("LL(1) conflict in `{lhs}` on {tokens}"));
        for (position, &rule) in self.rules.iter().enumerate() {
            let message = if position == 0 {
                "this rule is predicted"
            } else {
                "and so is this one"
            };
            error = error.label(grammar.rules[rule].span, message);
        }
        let help = match self.cause {
            Cause::LeftRecursion(_) => {
                "recurse on the right: `a: a x | y` becomes `a: y rest` with `rest: x rest | %empty`"
            }
            Cause::CommonPrefix(_) => {
                "factor the prefix out: `a: x y | x z` becomes `a: x rest` with `rest: y | z`"
            }
            Cause::FirstFollow(_) => {
                "keep what can follow it apart from what can start it, as with a closing token"
            }
        };
        names.gloss(error.note(self.describe_with(&names)).help(help))
    }
}

pub(super) struct CauseFinder<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    /// The strongly connected component of each nonterminal under "can start with", named by one of
    /// its members. A rule is left-recursive if it can start within the component of its left side.
    component: IndexVec<NonterminalId, NonterminalId>,
}

impl<'a> CauseFinder<'a> {
    pub(super) fn new(grammar: &'a Grammar, sets: &'a Sets) -> Self {
        let starts_with: Relation<NonterminalId> = sets.left_corners(grammar);
        let mut component: IndexVec<_, _> = grammar.nonterminals.ids().collect();
        digraph::for_each_component(&starts_with, |members| {
            members
                .iter()
                .for_each(|&member| component[member] = members[0]);
        });
        Self {
            grammar,
            sets,
            component,
        }
    }

    pub(super) fn conflict(&self, rules: Vec<RuleId>, tokens: Vec<TokenId>) -> Conflict {
        let rhs = |rule: RuleId| self.grammar.rules[rule].rhs.as_slice();
        let starts_with_token = |rule: RuleId| {
            let mut leading = self.sets.leading(rhs(rule)).iter();
            leading.any(|&symbol| self.sets.can_start(symbol, tokens[0]))
        };
        let recursive = rules.iter().find(|&&rule| self.is_left_recursive(rule));
        let (starting, empty): (Vec<RuleId>, Vec<RuleId>) =
            rules.iter().partition(|&&rule| starts_with_token(rule));
        let cause = match (recursive, starting.len()) {
            (Some(&rule), _) => Cause::LeftRecursion(rule),
            (None, 0 | 1) => Cause::FirstFollow(empty[0]),
            (None, _) => {
                let shared = |&other| {
                    let pairs = rhs(rules[0]).iter().zip(rhs(other));
                    pairs.take_while(|(left, right)| left == right).count()
                };
                Cause::CommonPrefix(rules.iter().map(shared).min().unwrap_or(0))
            }
        };
        Conflict {
            nonterminal: self.grammar.rules[rules[0]].lhs,
            rules,
            tokens,
            cause,
        }
    }

    fn is_left_recursive(&self, rule: RuleId) -> bool {
        let rule = &self.grammar.rules[rule];
        self.sets.leading(&rule.rhs).iter().any(|symbol| {
            matches!(*symbol, Symbol::Nonterminal(first) if self.component[first] == self.component[rule.lhs])
        })
    }
}
