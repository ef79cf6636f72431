//! Views of one parse.

pub mod derivation;
pub mod steps;
mod text;
pub mod tree;

use lrgen_core::diagnostic::{Code, Diagnostic};
use lrgen_core::grammar::TokenId;
use lrgen_core::input::Tokens;
use lrgen_core::trace::{Ending, Trace};

use crate::escape;
use crate::notation::Notation;
pub use text::InputText;

/// How many of the expected tokens an error names beside its carets. A note names them all.
const EXPECTED_IN_LABEL: usize = 8;

/// A parse, with what it takes to describe it.
pub struct ParseView<'a> {
    pub names: Notation<'a>,
    pub input: &'a Tokens<'a>,
    pub text: &'a InputText,
    pub trace: Trace,
}

impl ParseView<'_> {
    /// Why the input was not accepted, unless it was. With `recap`, a note shows the last steps.
    pub fn error(&self, step_limit: usize, recap: bool) -> Option<Diagnostic> {
        let (position, expected) = match &self.trace.ending {
            Ending::Accepted => return None,
            Ending::Refused { position, expected } => (*position, expected),
            Ending::OutOfSteps => {
                let message = format!("the parse passes the limit of {step_limit} steps");
                let error = Code::StepLimit.error(message);
                return Some(error.help("`--step-limit N` raises the limit"));
            }
        };
        let mut expected: Vec<_> = expected.iter().collect();
        expected.sort_by_key(|&&token| token == TokenId::END);
        let expected: Vec<_> = expected.into_iter().map(|&it| self.describe(it)).collect();
        let label = match expected.as_slice() {
            [] => "nothing can come here".to_owned(),
            [only] => format!("expected {only}"),
            all if all.len() > EXPECTED_IN_LABEL => format!("expected one of {} tokens", all.len()),
            [others @ .., last] => format!("expected {} or {last}", others.join(", ")),
        };
        let (span, fault) = (self.input.span(position), self.input.fault.as_ref());
        let mut error = match (self.input.ids.get(position), fault) {
            (None, Some(fault)) => fault.clone(),
            (token, _) => {
                let found = self.describe(token.copied().unwrap_or(TokenId::END));
                Code::SyntaxError.error(format!("syntax error: unexpected {found}"))
            }
        };
        error = error.label(span, label);
        if expected.len() > EXPECTED_IN_LABEL {
            error = error.note(format!("expected {}", expected.join(", ")));
        }
        Some(match recap {
            true => error.note(steps::recap(self)),
            false => error,
        })
    }

    /// A token as whoever wrote the input knows it.
    fn describe(&self, token: TokenId) -> String {
        match self.input.is_scanned || token == TokenId::END {
            true => escape::line(&self.names.grammar.display_name(token)),
            false => self.names.token(token).to_owned(),
        }
    }
}
