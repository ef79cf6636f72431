//! The one conflict resolver, with Bison's rules (its manual, "How Precedence Works"). Tables, IELR
//! and the advice on precedence all call it.
//!
//! Each reduction is compared with the shift, in the order of the rules. Once one of them beats the
//! shift, there is nothing left to compare the later ones with, so they all stay: precedence never
//! compares two reductions. Of the actions that remain, an error set by `%nonassoc` beats everything,
//! a shift beats a reduction, and an earlier rule beats a later one.
//!
//! Invariant: the result depends only on the token and on which actions compete, not on the state.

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
    /// The kind of action that wins for this reason.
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
pub(crate) struct Resolution {
    /// Whether the shift is left.
    pub(crate) shifts: bool,
    /// In order; the first is the one to take if the outcome is to reduce.
    pub(crate) reductions: Vec<RuleId>,
    /// Whether `%nonassoc` made the token an error.
    pub(crate) forbidden: bool,
    /// Each rule that precedence compared with the shift, and why one of them won.
    pub(crate) settled: Vec<(RuleId, Reason)>,
}

impl Resolution {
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
) -> Resolution {
    let mut resolution = Resolution {
        shifts,
        ..Resolution::default()
    };
    for rule in rules {
        let Some(reason) = Reason::between(grammar, rule, token).filter(|_| resolution.shifts)
        else {
            resolution.reductions.push(rule);
            continue;
        };
        resolution.settled.push((rule, reason));
        resolution.shifts = reason.outcome() == Outcome::Shift;
        match reason.outcome() {
            Outcome::Shift => {}
            Outcome::Reduce => resolution.reductions.push(rule),
            Outcome::Forbid => resolution.forbidden = true,
        }
    }
    resolution
}
