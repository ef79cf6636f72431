//! Which parsing methods can handle a grammar, and why the others cannot.

use std::fmt;

use crate::automaton::{Automaton, StateLimit, TooManyStates};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, Method};
use crate::ll1;
use crate::sets::Sets;
use crate::table::{Conflict, Table};
use crate::wording::{self, Names};

/// Canonical LR(1) is built only up to this many states. For a larger one IELR's answer is given,
/// which is always the same.
const CANONICAL_STATES: usize = 20_000;

/// Whether a method handles a grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    /// No conflict is left after precedence.
    Yes,
    /// Some conflict is left.
    No,
    /// The automaton passes the limit on states.
    Unknown,
}

/// One method's answer. It prints as `slr: no (why)`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verdict {
    /// `ll1`, or the [name](Method::name) of an LR method.
    pub method: &'static str,
    /// Whether it handles the grammar.
    pub answer: Answer,
    /// Why, in one line.
    pub why: String,
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Yes => "yes",
            Self::No => "no",
            Self::Unknown => "unknown",
        })
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {} ({})", self.method, self.answer, self.why)
    }
}

/// The verdicts of LL(1) and then of each of [`Method::ALL`].
///
/// # Errors
/// If even the LR(0) automaton passes the limit on states.
pub fn classify(grammar: &Grammar) -> Result<Vec<Verdict>, Diagnostic> {
    let (sets, limit) = (Sets::new(grammar), StateLimit::of(grammar));
    let judge = |method, limit| {
        Automaton::build(grammar, &sets, method, limit).map(|built| lr_verdict(grammar, &built))
    };
    let mut verdicts = vec![ll1_verdict(grammar, &sets)];
    for method in [Method::Lr0, Method::Slr, Method::Lalr] {
        verdicts.push(judge(method, limit).map_err(|overflow| overflow.diagnostic(grammar))?);
    }
    let ielr = judge(Method::Ielr, limit).unwrap_or_else(unknown);
    let canonical = judge(Method::Canonical, StateLimit::new(CANONICAL_STATES));
    let canonical = canonical.unwrap_or_else(|_| Verdict {
        method: Method::Canonical.name(),
        answer: ielr.answer,
        why: "as ielr, which makes the same decisions in far fewer states".to_owned(),
    });
    verdicts.extend([ielr, canonical]);
    Ok(verdicts)
}

fn unknown(overflow: TooManyStates) -> Verdict {
    Verdict {
        method: overflow.method.name(),
        answer: Answer::Unknown,
        why: format!("{overflow}; `%define lr.state-limit N` raises it"),
    }
}

fn ll1_verdict(grammar: &Grammar, sets: &Sets) -> Verdict {
    let table = ll1::Table::new(grammar, sets);
    // Left recursion also causes conflicts of the other kinds, so it is the one to name.
    let mut conflicts = table.conflicts().iter();
    let recursion = conflicts.find(|found| matches!(found.cause, ll1::Cause::LeftRecursion(_)));
    let (answer, why) = match recursion.or(table.conflicts().first()) {
        Some(conflict) => (Answer::No, conflict.describe(grammar)),
        None => (
            Answer::Yes,
            "the next token always picks the rule".to_owned(),
        ),
    };
    Verdict {
        method: "ll1",
        answer,
        why,
    }
}

fn lr_verdict(grammar: &Grammar, automaton: &Automaton) -> Verdict {
    let table = Table::new(grammar, automaton);
    let states = wording::count(table.rows.len(), "state");
    let (answer, why) = match (table.conflicts().first(), table.settlements().len()) {
        (None, 0) => (Answer::Yes, states),
        (None, settled) => {
            let settled = wording::count(settled, "conflict");
            (
                Answer::Yes,
                format!("{states}; precedence settles {settled}"),
            )
        }
        (Some(first), _) => {
            let conflicts = table.conflict_counts().in_words();
            (
                Answer::No,
                format!("{conflicts}; {}", choices(grammar, first)),
            )
        }
    };
    Verdict {
        method: automaton.method().name(),
        answer,
        why,
    }
}

fn choices(grammar: &Grammar, conflict: &Conflict) -> String {
    let shift = conflict.shifts.then(|| "shift".to_owned());
    let reduce = |&rule| format!("reduce {}", Names::new(grammar).rule(rule));
    format!(
        "on {}, state {} can {}",
        wording::token(grammar, conflict.token),
        conflict.state,
        wording::list(
            shift
                .into_iter()
                .chain(conflict.reductions.iter().map(reduce)),
            "or"
        )
    )
}
