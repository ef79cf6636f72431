//! `push_mode!`, `pop_mode!` and `switch_mode!`, by which an action sets the scanner's mode.

use lrgen_core::diagnostic::Span;
use lrgen_core::grammar::{Grammar, Lexicon, ModeSwitch, UserCode};
use lrgen_core::sort::sort_by_key;
use proc_macro2::{Group, TokenTree};
use rustc_hash::FxHashSet;

use crate::rust::lexed::{Lexed, SyntaxError, is_punct, is_word};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ModeMacro {
    Push,
    Pop,
    Switch,
}

impl ModeMacro {
    pub(super) const ALL: [Self; 3] = [Self::Push, Self::Pop, Self::Switch];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Push => "push_mode",
            Self::Pop => "pop_mode",
            Self::Switch => "switch_mode",
        }
    }
}

/// A call of one of these macros, such as `push_mode!(string)`.
#[derive(PartialEq, Eq)]
pub(crate) struct ModeCall {
    pub(crate) callee: ModeMacro,
    /// The tokens between its brackets.
    pub(crate) argument: String,
    pub(crate) switch: ModeSwitch,
}

/// The first action of a rule that calls one of these macros, in a grammar with a scanner.
pub fn first_mode_switch(grammar: &Grammar) -> Option<Span> {
    grammar.lexicon.as_ref()?;
    let has_call = |lexed: Lexed| ModeMacro::ALL.iter().any(|each| lexed.calls(each.name()));
    let switches = |text: &str| text.contains("_mode") && Lexed::new(text).is_ok_and(has_call);
    Some(
        codes_of_rules(grammar)
            .find(|code| switches(&code.text))?
            .span,
    )
}

/// The code of each action that is not a pattern's.
pub(crate) fn codes_of_rules(grammar: &Grammar) -> impl Iterator<Item = &UserCode> {
    let patterns = grammar.lexicon.iter().flat_map(|it| &it.patterns);
    let of_patterns = FxHashSet::from_iter(patterns.filter_map(|it| it.action));
    let of_rules = grammar
        .actions
        .entries()
        .filter(move |(id, _)| !of_patterns.contains(id));
    of_rules.map(|(_, action)| &action.code)
}

/// The different calls in an action. Those of one macro are next to each other.
pub(super) fn find(lexed: &Lexed, lexicon: &Lexicon) -> Result<Vec<ModeCall>, SyntaxError> {
    let mut all = Vec::new();
    for callee in ModeMacro::ALL {
        let mut calls = Vec::new();
        for window in lexed.flat.windows(3) {
            let [word, mark, TokenTree::Group(argument)] = window else {
                continue;
            };
            if is_word(word, callee.name()) && is_punct(mark, '!') {
                calls.push(ModeCall {
                    callee,
                    argument: argument.stream().to_string(),
                    switch: switch(callee, argument, lexicon)?,
                });
            }
        }
        sort_by_key(&mut calls, |call| call.argument.clone());
        calls.dedup();
        all.append(&mut calls);
    }
    Ok(all)
}

fn switch(
    callee: ModeMacro,
    argument: &Group,
    lexicon: &Lexicon,
) -> Result<ModeSwitch, SyntaxError> {
    let written = argument.stream().to_string().replace(' ', "");
    let mut modes = lexicon.modes.entries();
    let message = match (callee, modes.find(|(_, mode)| mode.name == written)) {
        (ModeMacro::Pop, _) if written.is_empty() => return Ok(ModeSwitch::Pop),
        (ModeMacro::Pop, _) => "`pop_mode!` takes no argument".to_owned(),
        (ModeMacro::Push, Some((mode, _))) => return Ok(ModeSwitch::Push(mode)),
        (ModeMacro::Switch, Some((mode, _))) => return Ok(ModeSwitch::Switch(mode)),
        (_, None) if written.is_empty() => format!("`{}!` takes the name of a mode", callee.name()),
        (_, None) => format!("no `%mode` block declares `{written}`"),
    };
    let range = argument.span().byte_range();
    Err(SyntaxError { message, range })
}
