//! The one conflict resolver, with Bison's rules (its manual, "How Precedence Works").
//!
//! Reductions meet the shift in rule order. Once one of them removes it, the later ones survive
//! uncompared, even weaker ones: precedence never compares two reductions. Then an error recorded by
//! `%nonassoc` beats everything, a shift beats a reduction, and an earlier rule beats a later one.
//!
//! Invariant: the verdict depends only on the token and on which actions compete, not on the state.

use std::cmp::Ordering;

use crate::grammar::{Associativity, Grammar, RuleId, TokenId};

/// Why precedence chose as it did between a rule and a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// The token binds tighter.
    TokenIsHigher,
    /// The rule binds tighter.
    RuleIsHigher,
    /// A tie under `%left`.
    Left,
    /// A tie under `%right`.
    Right,
    /// A tie under `%nonassoc`.
    Nonassoc,
}

/// Which kind of action wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Outcome {
    /// The shift, or accepting.
    Shift,
    /// A reduction.
    Reduce,
    /// Neither: a syntax error.
    Forbid,
}

impl Reason {
    /// What the reason leads to.
    pub fn outcome(self) -> Outcome {
        match self {
            Self::TokenIsHigher | Self::Right => Outcome::Shift,
            Self::RuleIsHigher | Self::Left => Outcome::Reduce,
            Self::Nonassoc => Outcome::Forbid,
        }
    }

    /// What precedence says of reducing by `rule` against shifting `token`, if anything.
    fn between(grammar: &Grammar, rule: RuleId, token: TokenId) -> Option<Self> {
        let (rule, token) = (
            grammar.rule_precedence(rule)?,
            grammar.tokens[token].precedence?,
        );
        match (rule.level.cmp(&token.level), token.associativity) {
            (Ordering::Less, _) => Some(Self::TokenIsHigher),
            (Ordering::Greater, _) => Some(Self::RuleIsHigher),
            (Ordering::Equal, Associativity::Left) => Some(Self::Left),
            (Ordering::Equal, Associativity::Right) => Some(Self::Right),
            (Ordering::Equal, Associativity::Nonassoc) => Some(Self::Nonassoc),
            (Ordering::Equal, Associativity::Unspecified) => None,
        }
    }
}

/// What is left of the actions on one token after precedence.
#[derive(Clone, Debug, Default)]
pub(crate) struct Verdict {
    pub(crate) shifts: bool,
    /// In order; the first is the one to take if the outcome is to reduce.
    pub(crate) reductions: Vec<RuleId>,
    pub(crate) forbidden: bool,
    pub(crate) settled: Vec<(RuleId, Reason)>,
}

impl Verdict {
    /// The kind of action that goes into the table; `None` if nothing competed.
    pub(crate) fn outcome(&self) -> Option<Outcome> {
        if self.forbidden {
            Some(Outcome::Forbid)
        } else if self.shifts {
            Some(Outcome::Shift)
        } else {
            (!self.reductions.is_empty()).then_some(Outcome::Reduce)
        }
    }

    pub(crate) fn is_conflict(&self) -> bool {
        usize::from(self.shifts) + self.reductions.len() > 1
    }
}

/// Decides between a shift of `token`, if `shifts`, and reductions by `rules`, given in order.
pub(crate) fn resolve(
    grammar: &Grammar,
    token: TokenId,
    shifts: bool,
    rules: impl IntoIterator<Item = RuleId>,
) -> Verdict {
    let mut verdict = Verdict {
        shifts,
        ..Verdict::default()
    };
    for rule in rules {
        let Some(reason) = Reason::between(grammar, rule, token).filter(|_| verdict.shifts) else {
            verdict.reductions.push(rule);
            continue;
        };
        verdict.settled.push((rule, reason));
        verdict.shifts = reason.outcome() == Outcome::Shift;
        match reason.outcome() {
            Outcome::Shift => {}
            Outcome::Reduce => verdict.reductions.push(rule),
            Outcome::Forbid => verdict.forbidden = true,
        }
    }
    verdict
}
