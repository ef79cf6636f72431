//! What a grammar says about generalised LR parsing: `%glr-parser`, `%dprec`, `%merge` and `%?{ }`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{ActionId, Computation, Defined, Grammar, Origin, RuleId, UserCode};
use crate::diagnostic::Span;

/// How an alternative fares against another reading of the same text.
#[derive(Clone, Debug, Default)]
pub struct Preference {
    /// `%dprec`. It is never 0.
    pub dprec: Option<Defined<usize>>,
    /// The function of `%merge`.
    pub merge: Option<UserCode>,
}

/// The declarations of a grammar that only a GLR parser heeds.
#[derive(Clone, Debug, Default)]
pub struct Glr {
    /// `%glr-parser`, or a directive that means the same.
    pub directive: Option<Span>,
    /// By the [`Rule::span`](super::Rule::span) of the rules that are made of the alternative.
    pub(crate) preferences: FxHashMap<Span, Preference>,
    /// The code of each `%?{ }`. A predicate is a mid-rule action whose value is a `bool`.
    pub(crate) predicates: FxHashSet<Span>,
}

impl Glr {
    /// Whether the grammar asks for a GLR parser.
    pub fn is_on(&self) -> bool {
        self.directive.is_some()
    }
}

impl Grammar {
    /// The `%dprec` and `%merge` of a rule, if it has either.
    #[doc(hidden)]
    pub fn preference(&self, rule: RuleId) -> Option<&Preference> {
        let rule = &self.rules[rule];
        // The rules of `x*` and the like may have the same span as the alternative around them.
        match self.nonterminals[rule.lhs].origin {
            Origin::Written | Origin::Instance => self.settings.glr.preferences.get(&rule.span),
            _ => None,
        }
    }

    /// The code of the `%?{ }` that this empty rule stands for, if it stands for one.
    #[doc(hidden)]
    pub fn predicate(&self, rule: RuleId) -> Option<ActionId> {
        let Computation::Action(action, _) = self.rules[rule].value.computation else {
            return None;
        };
        let predicates = &self.settings.glr.predicates;
        (predicates.contains(&self.actions[action].code.span)).then_some(action)
    }
}
