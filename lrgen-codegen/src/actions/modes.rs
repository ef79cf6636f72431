//! `push_mode!`, `pop_mode!` and `switch_mode!`, by which a rule's action steers the scanner.

use lrgen_core::diagnostic::Span;
use lrgen_core::grammar::{Grammar, Lexicon, ModeSwitch};
use lrgen_core::sort::sort;
use proc_macro2::{Group, TokenTree};

use super::macros::CONTROL;
use crate::rust::lexed::{Lexed, SyntaxError, is_punct, is_word};
use crate::scanner::switch_text;

const NAMES: [&str; 3] = ["push_mode", "pop_mode", "switch_mode"];

/// The first action that calls one of these macros, in a grammar with a scanner.
pub fn first_mode_switch(grammar: &Grammar) -> Option<Span> {
    grammar.lexicon.as_ref()?;
    let switches = |text: &str| {
        text.contains("_mode")
            && Lexed::new(text).is_ok_and(|lexed| NAMES.iter().any(|name| lexed.calls(name)))
    };
    let mut codes = grammar.actions.iter().map(|action| &action.code);
    Some(codes.find(|code| switches(&code.text))?.span)
}

/// The definition of each of these macros that an action calls, with a rule for each of its calls.
pub(super) fn definitions(lexed: &Lexed, lexicon: &Lexicon) -> Result<Vec<String>, SyntaxError> {
    let mut definitions = Vec::new();
    for name in NAMES {
        let mut rules = Vec::new();
        for call in lexed.flat.windows(3) {
            if let [word, mark, TokenTree::Group(argument)] = call
                && is_word(word, name)
                && is_punct(mark, '!')
            {
                let switch = switch_text(switch(name, argument, lexicon)?);
                let mode = argument.stream();
                rules.push(format!(
                    "({mode}) => {{ {CONTROL}.switch_mode({switch}) }};"
                ));
            }
        }
        sort(&mut rules);
        rules.dedup();
        if !rules.is_empty() {
            definitions.push(format!("macro_rules! {name} {{ {} }}", rules.join(" ")));
        }
    }
    Ok(definitions)
}

fn switch(name: &str, argument: &Group, lexicon: &Lexicon) -> Result<ModeSwitch, SyntaxError> {
    let written = argument.stream().to_string().replace(' ', "");
    let mut modes = lexicon.modes.entries();
    let message = match (name, modes.find(|(_, mode)| mode.name == written)) {
        ("pop_mode", _) if written.is_empty() => return Ok(ModeSwitch::Pop),
        ("pop_mode", _) => "`pop_mode!` takes no argument".to_owned(),
        ("push_mode", Some((mode, _))) => return Ok(ModeSwitch::Push(mode)),
        (_, Some((mode, _))) => return Ok(ModeSwitch::Switch(mode)),
        (_, None) if written.is_empty() => format!("`{name}!` takes the name of a mode"),
        (_, None) => format!("no `%mode` block declares `{written}`"),
    };
    let range = argument.span().byte_range();
    Err(SyntaxError { message, range })
}
