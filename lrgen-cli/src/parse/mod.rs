//! Views of one parse.

pub mod derivation;
pub mod forest;
pub mod steps;
mod text;
pub mod tree;

use std::io;

use lrgen_codegen::messages::{self, MOST_LISTED, Messages, Wording};
use lrgen_core::diagnostic::{Code, Diagnostic, Span};
use lrgen_core::grammar::TokenId;
use lrgen_core::input::Tokens;
use lrgen_core::interpreter::Interpreter;
use lrgen_core::trace::{Ending, Trace, Tree};

use crate::args::{Show, TreeFormat};
use crate::escape;
use crate::notation::Notation;
use crate::output::Sink;
pub use text::InputText;

/// A parse, with what it takes to describe it.
pub struct ParseView<'a> {
    pub names: Notation<'a>,
    pub input: &'a Tokens<'a>,
    pub text: &'a InputText,
    pub trace: Trace,
}

/// What it takes to word an error as a generated parser does.
pub struct Guide<'a> {
    pub messages: Messages<'a>,
    /// It stands at the start of the input.
    pub parser: Interpreter<'a>,
}

impl ParseView<'_> {
    /// Why the input was not accepted, unless it was. With `recap`, a note shows the last steps.
    /// `guide` is `None` for a top-down parse.
    pub fn error(
        &self,
        guide: Option<Guide<'_>>,
        step_limit: usize,
        recap: bool,
    ) -> Option<Diagnostic> {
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
        let error = match (self.input.ids.get(position), &self.input.unfinished) {
            (None, Some((name, at))) => self.unfinished(name, self.input.span(position), *at),
            _ => self.refusal(guide, position, &expected),
        };
        Some(match recap {
            true => error.note(steps::recap(self)),
            false => error,
        })
    }

    /// The error for the token at `position`, or for the text there that is no token.
    fn refusal(
        &self,
        guide: Option<Guide<'_>>,
        position: usize,
        expected: &[String],
    ) -> Diagnostic {
        let (found, mut error) = match (self.input.ids.get(position), &self.input.fault) {
            (None, Some(fault)) => (None, fault.clone()),
            (token, _) => {
                let found = token.copied().unwrap_or(TokenId::END);
                let message = format!("syntax error: unexpected {}", self.describe(found));
                (Some(found), Code::SyntaxError.error(message))
            }
        };
        let (wording, opener) = match guide {
            Some(guide) => self.word(guide, position, found),
            None => (
                Wording {
                    listed: expected.to_vec(),
                    ..Wording::default()
                },
                None,
            ),
        };
        let label =
            messages::expectation(&Vec::from_iter(wording.listed.iter().map(String::as_str)));
        error = error.label(
            self.input.span(position),
            label.as_deref().unwrap_or("nothing can come here"),
        );
        if let Some(opener) = opener {
            error = error.label(opener, "this is still open");
        }
        if expected.len() > MOST_LISTED || expected.iter().any(|it| !wording.listed.contains(it)) {
            error = error.note(format!("expected {}", expected.join(", ")));
        }
        error.helps.extend(wording.hint);
        error
    }

    /// The wording of an error at `position`, and the place of the token that it leaves open.
    fn word(
        &self,
        mut guide: Guide<'_>,
        position: usize,
        found: Option<TokenId>,
    ) -> (Wording, Option<Span>) {
        // For each symbol on the stack that is a token, its position in the input.
        let mut positions = Vec::new();
        for (position, &token) in self.input.ids[..position].iter().enumerate() {
            guide.parser.feed(token, drop);
            positions.resize(guide.parser.stack().len() - 2, 0);
            positions.push(position);
        }
        let wording = guide
            .messages
            .word(&guide.parser, found, |it| self.describe(it));
        let opener = wording
            .opener
            .map(|index| self.input.span(positions[index]));
        (wording, opener)
    }

    /// The error for text that begins at `start` as a `name`, and goes wrong at `at`.
    fn unfinished(&self, name: &str, start: Span, at: usize) -> Diagnostic {
        let wrong = self.text.sources().text()[at..]
            .chars()
            .next()
            .filter(|it| !"\r\n".contains(*it));
        let found = wrong.map(|it| format!("character {it:?}"));
        let error =
            Code::LexicalError.error(escape::line(&messages::unfinished(name, found.as_deref())));
        match wrong {
            Some(wrong) => error
                .label(Span::new(at, at + wrong.len_utf8()), "")
                .label(start, "it starts here"),
            None => error.label(start, "it starts here"),
        }
    }

    /// A token as whoever wrote the input knows it.
    fn describe(&self, token: TokenId) -> String {
        match self.input.is_scanned || token == TokenId::END {
            true => escape::line(&self.names.grammar.display_name(token)),
            false => self.names.token(token).to_owned(),
        }
    }
}

/// A trace and reductions are shown as far as they got. The others need a whole tree.
pub fn show(out: &mut Sink, view: &ParseView, show: Show, format: TreeFormat) -> io::Result<()> {
    let tree = || Tree::new(view.names.grammar, &view.trace);
    match (show, format, &view.trace.ending) {
        (_, _, Ending::OutOfSteps) | (Show::Count, ..) => Ok(()),
        (Show::Trace, ..) => steps::write(out, view),
        (Show::Reductions, ..) => steps::write_reductions(out, view),
        (_, _, Ending::Refused { .. }) => Ok(()),
        (Show::Derivation, ..) => derivation::write(out, view, &tree()),
        (Show::Tree, TreeFormat::Text, _) => tree::write_text(out, view, &tree()),
        (Show::Tree, TreeFormat::Dot, _) => tree::write_dot(out, view, &tree()),
        (Show::Tree, TreeFormat::Json, _) => tree::write_json(out, view, &tree()),
    }
}
