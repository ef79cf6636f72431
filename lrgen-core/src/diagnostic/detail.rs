//! The parts of a diagnostic whose best form depends on where it is shown.
//!
//! Advice to try another method should name a flag in a terminal, and a derivation should be drawn
//! there with boxes. This crate knows of neither. So such a note, help or suggestion is kept twice:
//! as plain text in the documented fields of [`Diagnostic`], and as a [`Detail`]. A front end passes
//! its [`Presenter`] to [`Diagnostic::presented`], which words each detail again in the same place.

use super::{BracketedInput, Diagnostic, Span};
use crate::method::Method;
use crate::phrase;

/// How one front end names its own controls, and shows a derivation.
pub trait Presenter {
    /// What selects `method`, as in "… removes this conflict".
    fn method(&self, method: Method) -> String;
    /// The control that selects a method, as in "to use ielr without …".
    fn method_control(&self) -> &str;
    /// What lists the table's states, as in "… shows this in state 4". `method` is given if the
    /// table was built by another method than the grammar's own.
    fn state_listing(&self, method: Option<Method>) -> String;
    /// What explains every conflict, as in "… shows the rest".
    fn explain_all(&self) -> &str;
    /// A derivation, as one or more lines.
    fn derivation(&self, input: &BracketedInput) -> String;
}

/// Words details for a program that calls this crate and prints the notes and helps as they are.
struct PlainText;

impl Presenter for PlainText {
    fn method(&self, method: Method) -> String {
        format!("the {method} method")
    }

    fn method_control(&self) -> &str {
        "asking for it each time"
    }

    fn state_listing(&self, _: Option<Method>) -> String {
        "the table".to_owned()
    }

    fn explain_all(&self) -> &str {
        "the option `explain_all`"
    }

    fn derivation(&self, input: &BracketedInput) -> String {
        input.to_string()
    }
}

/// What a note, a help or a suggestion says, as data. States are given by their numbers in the table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Detail {
    /// An example for each of two actions in a conflict.
    Counterexample {
        /// What the examples prove, such as that the grammar is ambiguous.
        finding: String,
        /// A shift comes before a reduction.
        examples: Box<[ActionExample; 2]>,
    },
    /// The states that hold a group of conflicts.
    ConflictStates {
        /// In order; never empty.
        states: Vec<usize>,
        /// The method that built the table, unless it is the grammar's own.
        method: Option<Method>,
    },
    /// One state of the table stands for several of IELR's.
    MergedState {
        /// The state of the table.
        state: usize,
        /// The states of IELR's table.
        members: Vec<usize>,
        /// For the first few members, the symbols that lead to each.
        prefixes: Vec<String>,
    },
    /// Another method would do better.
    BetterMethod(Method, Benefit),
    /// The message of the edit that selects a method with `%define lr.type`.
    DeclareMethod(Method),
    /// Some causes of conflicts are not shown, and can be asked for.
    MoreCauses,
}

/// One action in a conflict, and an input for which it is the right one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ActionExample {
    /// Names the action. If there is no derivation, it also says why.
    pub caption: String,
    /// The input and its derivation.
    pub derivation: Option<BracketedInput>,
}

/// What is gained by changing to another method.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Benefit {
    /// The conflicts that the diagnostic is about, which are this many, go away.
    RemovesConflicts(usize),
    /// The parser accepts the input that the diagnostic is about.
    AcceptsInput,
    /// The automaton is much smaller.
    FewerStates,
}

/// Where a detail's text is, as an index into one of the lists of its diagnostic.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    /// In [`Diagnostic::notes`].
    Note(usize),
    /// In [`Diagnostic::helps`].
    Help(usize),
    /// The message of one of [`Diagnostic::suggestions`].
    Suggestion(usize),
}

impl Detail {
    /// The detail in words.
    pub fn text(&self, presenter: &dyn Presenter) -> String {
        let numbers = |states: &[usize]| phrase::list_with(states, "and", usize::to_string);
        match self {
            Self::Counterexample { finding, examples } => {
                let [first, second] = examples.each_ref().map(|it| it.text(presenter));
                format!("{finding}\n\n{first}\n\n{second}\n")
            }
            Self::ConflictStates { states, method } => {
                let listing = presenter.state_listing(*method);
                let noun = if states.len() == 1 { "state" } else { "states" };
                format!("{listing} shows this in {noun} {}", numbers(states))
            }
            Self::MergedState {
                state,
                members,
                prefixes,
            } => {
                let (ielr, all) = (presenter.method(Method::Ielr), numbers(members));
                let mut text =
                    format!("state {state} merges what {ielr} keeps apart as states {all}");
                for (member, prefix) in members.iter().zip(prefixes) {
                    text += &format!("\n  {member} comes after `{prefix}`");
                }
                text
            }
            Self::BetterMethod(method, benefit) => {
                format!("{} {}", presenter.method(*method), benefit.text())
            }
            Self::DeclareMethod(method) => {
                format!("to use {method} without {}", presenter.method_control())
            }
            Self::MoreCauses => format!("{} shows the rest", presenter.explain_all()),
        }
    }
}

impl ActionExample {
    fn text(&self, presenter: &dyn Presenter) -> String {
        let Some(derivation) = &self.derivation else {
            return self.caption.clone();
        };
        let indented = presenter.derivation(derivation).replace('\n', "\n  ");
        format!("{}:\n  {indented}", self.caption)
    }
}

impl Benefit {
    fn text(self) -> &'static str {
        match self {
            Self::RemovesConflicts(1) => "removes this conflict, with no change to the rules",
            Self::RemovesConflicts(_) => "removes these conflicts, with no change to the rules",
            Self::AcceptsInput => "accepts this input",
            Self::FewerStates => "accepts the same inputs with far fewer states",
        }
    }
}

impl Diagnostic {
    /// Adds `detail` as a note.
    pub(crate) fn note_detail(mut self, detail: Detail) -> Self {
        let text = detail.text(&PlainText);
        self.details.push((Slot::Note(self.notes.len()), detail));
        self.note(text)
    }

    /// Adds `detail` as a help.
    pub(crate) fn help_detail(mut self, detail: Detail) -> Self {
        let text = detail.text(&PlainText);
        self.details.push((Slot::Help(self.helps.len()), detail));
        self.help(text)
    }

    /// Adds an edit, with `detail` as its message.
    pub(crate) fn suggest_detail(
        mut self,
        detail: Detail,
        span: Span,
        replacement: String,
    ) -> Self {
        let text = detail.text(&PlainText);
        let slot = Slot::Suggestion(self.suggestions.len());
        self.details.push((slot, detail));
        self.suggest(text, span, replacement)
    }

    /// A copy in which the text of each detail is in the words of `presenter`.
    #[doc(hidden)]
    #[must_use]
    pub fn presented(&self, presenter: &dyn Presenter) -> Self {
        let mut copy = self.clone();
        for (slot, detail) in &self.details {
            let text = match *slot {
                Slot::Note(index) => &mut copy.notes[index],
                Slot::Help(index) => &mut copy.helps[index],
                Slot::Suggestion(index) => &mut copy.suggestions[index].message,
            };
            *text = detail.text(presenter);
        }
        copy
    }
}
