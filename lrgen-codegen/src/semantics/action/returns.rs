//! Makes `return x` give the rule the value `x`, even in an action that can fail.
//!
//! Such an action's function returns a `Result`, and has yet to wrap the value in `Ok`. So its code
//! goes in a labelled block, and each `return` that would leave the function becomes a `break` to
//! that label. A macro of the prologue cannot see the label, so the action gets a copy of it.

use std::ops::Range;

use lrgen_core::diagnostic::{Code, Diagnostic};
use lrgen_core::grammar::{Action, ValueType};

use super::references::Substituted;
use crate::rust::exits::{Exits, Place, Return};
use crate::rust::items::{DeclaredAs, UserItems};
use crate::rust::lexed::Lexed;
use crate::rust::snippet::{Edit, Snippet};

/// The label of the block around an action whose function returns a `Result`.
pub(crate) const LABEL: &str = "'__action";

/// How an action is left early.
pub(super) struct EarlyExits {
    /// Whether it can fail the parse, by `?` or through a macro.
    pub(super) may_fail: bool,
    /// The `return`s that give the rule its value.
    returns: Vec<Return>,
}

impl EarlyExits {
    /// If the rule's value is no `Result`, then a macro that expands to `?` or `return Err(..)` can
    /// only be meant to fail the parse, and so it does.
    pub(super) fn new(action: &Action, exits: Exits, prologue: &UserItems) -> Self {
        let head = type_head(action);
        let is_alias = (prologue.declared.iter())
            .any(|it| it.name == head && it.kind == DeclaredAs::FallibleAlias);
        let is_result = is_alias || head.ends_with("Result");
        let fails = |it: &Return| it.wraps && it.call.is_some() && !is_result;
        let (failures, returns): (Vec<_>, _) = exits.returns.into_iter().partition(fails);
        let takes_try = is_result || head.ends_with("Option") || head.ends_with("ControlFlow");
        Self {
            may_fail: exits.has_try
                || (exits.has_try_in_prologue && !takes_try)
                || !failures.is_empty(),
            returns,
        }
    }

    /// The `return`s in the action's own text.
    pub(super) fn keywords(&self) -> Vec<Range<usize>> {
        self.keywords_in(None).collect()
    }

    fn keywords_in(&self, text: Option<usize>) -> impl Iterator<Item = Range<usize>> {
        let written = self.returns.iter().filter(move |it| it.in_prologue == text);
        written.map(|it| it.keyword.clone())
    }

    pub(super) fn has_return(&self) -> bool {
        !self.returns.is_empty()
    }

    /// The edits that turn the `return`s of the action's own text into `break`s.
    pub(super) fn breaks(&self) -> Vec<Edit> {
        self.breaks_in(None)
    }

    fn breaks_in(&self, text: Option<usize>) -> Vec<Edit> {
        (self
            .keywords_in(text)
            .map(|it| (it, format!("break {LABEL}"))))
        .collect()
    }

    /// The prologue's macros that return from the action, with `break`s in place of that.
    pub(super) fn macro_copies(&self, prologue: &UserItems) -> Vec<Snippet> {
        let mut indices = Vec::from_iter(self.returns.iter().filter_map(|it| it.in_prologue));
        indices.dedup();
        let copy = |index: usize| {
            let code = &prologue.macros[index].code;
            let lexed = Lexed::new(&code.text)
                .ok()
                .expect("the prologue was checked");
            Snippet::new(
                &code.text,
                code.span.start,
                &lexed,
                self.breaks_in(Some(index)),
            )
        };
        indices.into_iter().map(copy).collect()
    }

    /// The error for a `return` that would have to be a `break` in one expansion and not in another.
    pub(super) fn unclear_return(&self, code: &Substituted) -> Option<Diagnostic> {
        let unclear = self.returns.iter().find(|it| it.place == Place::Both)?;
        let call = unclear.call.as_ref()?;
        let message = format!(
            "lrgen cannot tell whether a `return` through `{call}!` leaves this action or a closure"
        );
        let error = Code::ReturnedError
            .error(message)
            .label(
                code.span_of(&call.span().byte_range()),
                "the macro's code may run in either",
            )
            .note("in an action that can fail, lrgen rewrites each `return` that leaves it");
        Some(error.help("move this code into a function, and call that from the action"))
    }
}

/// The path at the start of the action's type, such as `io::Result` for `io::Result<u8>`.
fn type_head(action: &Action) -> String {
    let text = action
        .value_type
        .as_ref()
        .map(ValueType::to_string)
        .unwrap_or_default();
    text.split('<').next().unwrap_or_default().trim().to_owned()
}
