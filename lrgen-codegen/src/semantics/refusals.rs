//! What stands in the way of generating a parser, though `check` and `report` accept the grammar.

use lrgen_core::diagnostic::{Code, Diagnostic};
use lrgen_core::grammar::{Grammar, Language, Matcher};

use super::Semantics;
use super::action::body::mentions;
use super::action::modes::{codes_of_rules, first_mode_switch};
use super::action::steering::MatchMacro;
use super::scope::Scope;
use crate::actions::Actions;
use crate::rust::attributes::Purpose;
use crate::rust::parameters::{Parameter, Passing};

const OTHER_LANGUAGES: &str = "port the code to Rust, or ignore it: `--actions tree` builds a syntax tree, and `--actions none` only recognises";

pub(super) fn unsupported_directives(grammar: &Grammar) -> impl Iterator<Item = Diagnostic> {
    grammar.settings.unsupported.iter().map(|(name, span)| {
        Code::UnsupportedDirective
            .error(format!("a generated parser cannot honour `{name}`"))
            .label(*span, "")
            .help(match name.as_str() {
                "%dprec" | "%merge" | "%?" => "declare `%glr-parser`, or remove it",
                _ => "remove it to generate a parser; `check` and `report` read the file as it is",
            })
    })
}

/// The error for a grammar whose code is plainly in another language.
pub(super) fn foreign_actions(grammar: &Grammar) -> Option<Diagnostic> {
    match grammar.settings.language {
        Language::Foreign(language, span) => Some(
            Code::ForeignActions
                .error(format!("this grammar's code is {language}, not Rust"))
                .label(span, format!("this is {language}"))
                .help(OTHER_LANGUAGES),
        ),
        Language::Rust | Language::Undecided => None,
    }
}

/// If nothing in the file shows its language, errors in the code may all mean that it is C. The
/// first such error gets a help that says so.
pub(super) fn suggest_other_language(grammar: &Grammar, diagnostics: &mut [Diagnostic]) {
    if grammar.settings.language != Language::Undecided {
        return;
    }
    let codes = [Code::RustSyntax, Code::MissingType, Code::OutsideReference];
    let is_about_code = |each: &&mut Diagnostic| codes.iter().any(|&code| each.is(code));
    if let Some(first) = diagnostics.iter_mut().find(is_about_code) {
        let help = format!("if the actions are in C or another language, {OTHER_LANGUAGES}");
        first.helps.push(help);
    }
}

/// The warning for a grammar whose scanner depends on an action that `actions` ignores.
pub(super) fn ignored_mode_switch(grammar: &Grammar, actions: Actions) -> Option<Diagnostic> {
    let action = first_mode_switch(grammar)?;
    let message =
        format!("`--actions {actions}` ignores an action that changes the scanner's mode");
    let warning = Code::IgnoredModeSwitch
        .warning(message)
        .label(action, "so the text may be scanned differently");
    Some(warning.help("change the mode at a pattern, with `%push`, `%pop` or `%switch`"))
}

/// The warning for an ignored action that may change what a pattern's action reads.
pub(super) fn ignored_state(scope: &Scope<'_>, actions: Actions) -> Option<Diagnostic> {
    let is_changeable =
        |it: &&Parameter| matches!(it.passing, Passing::Exclusive | Passing::Opaque);
    let mut shared = scope
        .parameters
        .iter()
        .filter(|it| it.is_scanned)
        .filter(is_changeable);
    let (name, code) = shared.find_map(|it| {
        let code = codes_of_rules(scope.grammar).find(|code| mentions(&code.text, &it.name))?;
        Some((&it.name, code))
    })?;
    let message =
        format!("`--actions {actions}` ignores an action that shares `{name}` with the scanner");
    Some(
        Code::IgnoredModeSwitch
            .warning(message)
            .label(code.span, "so the text may be scanned differently"),
    )
}

/// The error for a stream whose text would have to outlive the piece that it came in.
pub(super) fn borrowing_stream(scope: &Scope<'_>) -> Option<Diagnostic> {
    let define = scope.defines().stream?;
    let of_parameters = scope
        .parameters
        .iter()
        .map(|it| (&it.lifetimes, &it.type_text));
    let mut types =
        (scope.types.all.iter().map(|it| (&it.lifetimes, &it.text))).chain(of_parameters);
    let (_, borrower) = types.find(|(lifetimes, _)| lifetimes.iter().any(|it| it == "input"))?;
    let error = Code::ScannerFeature
        .error(format!(
            "a value of type `{borrower}` cannot borrow from a stream"
        ))
        .label(define.span, "the text is dropped once it is scanned");
    let owned = if scope.defines().scans_bytes {
        "Vec<u8>"
    } else {
        "String"
    };
    Some(error.help(format!("use a type that owns its text, such as `{owned}`")))
}

/// Repair scans a stretch again if a rule changes the mode after the scanner has read on. This is the
/// error for a pattern whose effect would then happen twice.
pub(super) fn rescanned_effect(semantics: &Semantics<'_>) -> Option<Diagnostic> {
    let grammar = semantics.scope.grammar;
    let define = grammar.settings.defines.repair.filter(|it| it.value)?;
    let rule = grammar
        .rules
        .ids()
        .find(|&rule| semantics.switches_mode(rule))?;
    let (_, pattern) = grammar
        .lexicon
        .as_ref()?
        .patterns
        .entries()
        .find(|&(id, pattern)| {
            let body = semantics.pattern_actions[id].map(|it| &semantics.functions[it].body);
            matches!(pattern.matcher, Matcher::End)
                || body.is_some_and(|it| {
                    !it.parameters.is_empty() || it.match_macros.contains(&MatchMacro::Emit)
                })
        })?;
    let error = Code::ScannerFeature
        .error("repair could make this pattern's effect happen twice")
        .label(pattern.span, "")
        .label(define.span, "repair scans ahead of the parser")
        .label(
            grammar.rules[rule].span,
            "and must scan that text again when this changes the mode",
        );
    Some(error.help("change the mode in a pattern instead, or recover with `error` rules"))
}

/// The error for the first inner attribute that is neither documentation nor a lint level.
pub(super) fn module_attribute(scope: &Scope<'_>) -> Option<Diagnostic> {
    let mut all = scope
        .prologue
        .module_attributes
        .iter()
        .chain(&scope.epilogue.module_attributes);
    let (attribute, _) = all.find(|(_, purpose)| *purpose == Purpose::Other)?;
    let error = Code::UnsupportedDirective
        .error("a parser that `build.rs` generates cannot have this attribute")
        .label(
            attribute.span,
            "Rust allows no inner attribute in an included file",
        );
    Some(error.help("put it on the module, without the `!`: `include_parser!(#[attribute] name)`"))
}
