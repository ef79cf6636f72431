//! The definitions of the macros that control the parser and the scanner.
//!
//! Each is defined inside the actions that call it, where it can see `__control` and `__span`.

use std::fmt::Write;

use lrgen_core::grammar::ModeSwitch;

use crate::semantics::action::macros::ControlMacro;
use crate::semantics::action::references::{OWN_SPAN, REST, TEXT};
use crate::semantics::action::steering::MatchMacro;
use crate::semantics::function::{Function, Input};

/// The name of the parameter through which the macros reach the parser or the scanner.
pub(super) const CONTROL: &str = "__control";

/// Appends one line for each macro that `function` calls.
pub(super) fn define(function: &Function, indent: &str, text: &mut String) {
    let body = &function.body;
    for &each in &body.macros {
        let (name, rules) = (each.name(), rules(each));
        let takes_own_value = each == ControlMacro::Accept && function.accepts_own_value();
        let first = if takes_own_value {
            "() => { yyaccept!(__value) }; "
        } else {
            ""
        };
        _ = writeln!(text, "{indent}macro_rules! {name} {{ {first}{rules} }}");
    }
    for &each in &body.match_macros {
        let (name, rules) = (each.name(), match_rules(each, function));
        _ = writeln!(text, "{indent}macro_rules! {name} {{ {rules} }}");
    }
    // A mode's name is no Rust value, so the macro has a rule for each name that it is called with.
    for calls in body.mode_calls.chunk_by(|a, b| a.callee == b.callee) {
        _ = write!(text, "{indent}macro_rules! {} {{", calls[0].callee.name());
        for call in calls {
            let (mode, switch) = (&call.argument, mode_switch(call.switch));
            _ = write!(text, " ({mode}) => {{ {CONTROL}.switch_mode({switch}) }};");
        }
        text.push_str(" }\n");
    }
}

fn rules(of: ControlMacro) -> &'static str {
    match of {
        ControlMacro::ErrOk => "() => { __control.end_quiet() }",
        ControlMacro::ClearIn => "() => { __control.clear_lookahead() }",
        ControlMacro::Recovering => "() => { __control.is_recovering() }",
        ControlMacro::Error => {
            "($($error:expr)?) => {{ \
            __control.raise(__rt::None$(.or(__rt::Some(::core::convert::From::from($error))))?, __span); \
            return __rt::Ok(__rt::Err(__rt::None)); }}"
        }
        ControlMacro::Abort => {
            "() => {{ __control.abort(__span); return __rt::Ok(__rt::Err(__rt::None)); }}"
        }
        ControlMacro::Accept => {
            "($($value:expr)?) => {{ let __accepted = __rt::Some(($($value)?)); __control.accept(); \
            return __rt::Ok(__rt::Err(__accepted)); }}"
        }
    }
}

fn match_rules(of: MatchMacro, function: &Function) -> String {
    let leave = "return __rt::Ok(__rt::Err(__rt::None))";
    let checked = |method: &str, then: &str| {
        format!(
            "($it:expr) => {{{{ let __it = $it; if !{CONTROL}.{method}(__it) {{ {leave}; }} {then} }}}}"
        )
    };
    let follow = |input: &Input| match input {
        Input::Text => format!("{TEXT} = {CONTROL}.text(); "),
        Input::Rest => format!("{REST} = {CONTROL}.rest(); "),
        Input::OwnSpan => format!("{OWN_SPAN} = {CONTROL}.span(); "),
        _ => String::new(),
    };
    let following = String::from_iter(function.signature.inputs.iter().map(follow));
    match of {
        MatchMacro::Extend => checked("extend", &following),
        MatchMacro::Shorten => checked("shorten", &following),
        MatchMacro::Emit => checked("emit", ""),
        MatchMacro::Skip => format!("() => {{ {leave} }}"),
        MatchMacro::Return => {
            format!("($it:expr) => {{{{ let __it = $it; {CONTROL}.choose(__it); {leave} }}}}")
        }
    }
}

/// A change of mode as a value of the runtime's `Switch`.
pub(super) fn mode_switch(switch: ModeSwitch) -> String {
    match switch {
        ModeSwitch::Push(mode) => format!("__rt::scan::Switch::Push({mode})"),
        ModeSwitch::Switch(mode) => format!("__rt::scan::Switch::To({mode})"),
        ModeSwitch::Pop => "__rt::scan::Switch::Pop".to_owned(),
    }
}
