//! What a generated parser computes, and the grammar as each choice needs it.

use std::fmt;
use std::str::FromStr;

use lrgen_core::diagnostic::{Code, Diagnostic};
use lrgen_core::grammar::{Computation, Grammar, Language, TypedTree};

use crate::Error;
use crate::actions::first_mode_switch;

/// What a generated parser computes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Actions {
    /// What the grammar's actions say.
    #[default]
    Rust,
    /// Nothing: it only accepts or refuses. Actions and types are ignored, in whatever language.
    None,
    /// A concrete syntax tree. Actions and types are ignored, in whatever language.
    Tree,
}

impl Actions {
    /// Every kind.
    pub const ALL: &[Self] = &[Self::Rust, Self::None, Self::Tree];

    /// The name that `--actions` takes.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Rust => "rust",
            Self::None => "none",
            Self::Tree => "tree",
        }
    }
}

impl fmt::Display for Actions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Actions {
    type Err = Error;

    /// Takes the names of `--actions`.
    fn from_str(name: &str) -> Result<Self, Error> {
        let known = Self::ALL.iter().find(|actions| actions.name() == name);
        known.copied().ok_or_else(|| {
            let names = Vec::from_iter(Self::ALL.iter().map(|actions| actions.name()));
            Error::rendered(&format!("`{name}` is not one of {}", names.join(", ")))
        })
    }
}

/// The grammar as `actions` compiles it, unless no parser can be made of it.
pub(crate) fn prepare(
    actions: Actions,
    mut grammar: Grammar,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Grammar> {
    for (name, span) in &grammar.settings.unsupported {
        let error =
            Code::UnsupportedDirective.error(format!("a generated parser cannot honour `{name}`"));
        let error = error
            .label(*span, "")
            .note("lrgen's parsers are deterministic LR parsers");
        diagnostics.push(
            error.help(
                "remove it to generate a parser; `check` and `report` read the file as it is",
            ),
        );
    }
    match (actions, grammar.settings.language) {
        (Actions::Rust, Language::Foreign(language, span)) => {
            let error =
                Code::ForeignActions.error(format!("this grammar's code is {language}, not Rust"));
            diagnostics.push(
                error
                    .label(span, format!("this is {language}"))
                    .help(OTHER_LANGUAGES),
            );
            return None;
        }
        (Actions::Rust, _) => {}
        (Actions::None | Actions::Tree, _) => {
            diagnostics.extend(lost_mode_switch(actions, &grammar));
            erase_semantics(&mut grammar);
        }
    }
    Some(grammar)
}

const OTHER_LANGUAGES: &str = "port the code to Rust, or ignore it: `--actions tree` builds a syntax tree, and `--actions none` only recognises";

/// Where nothing shows that a grammar is meant as Rust, code that is no Rust is one fault, not many.
pub(crate) fn point_to_other_languages(grammar: &Grammar, diagnostics: &mut [Diagnostic]) {
    let is_about_code = |each: &&mut Diagnostic| {
        [Code::RustSyntax, Code::MissingType, Code::OutsideReference]
            .iter()
            .any(|&code| each.is(code))
    };
    if grammar.settings.language == Language::Undecided
        && let Some(first) = diagnostics.iter_mut().find(is_about_code)
    {
        first.helps.push(format!(
            "if the actions are in C or another language, {OTHER_LANGUAGES}"
        ));
    }
}

fn lost_mode_switch(actions: Actions, grammar: &Grammar) -> Option<Diagnostic> {
    let message =
        format!("`--actions {actions}` ignores an action that changes the scanner's mode");
    let warning = Code::IgnoredModeSwitch.warning(message).label(
        first_mode_switch(grammar)?,
        "so the text may be scanned differently",
    );
    Some(warning.help("change the mode at a pattern, with `%push`, `%pop` or `%switch`"))
}

/// Removes all code and all types.
fn erase_semantics(grammar: &mut Grammar) {
    grammar
        .tokens
        .iter_mut()
        .for_each(|token| token.value_type = None);
    grammar
        .nonterminals
        .iter_mut()
        .for_each(|nonterminal| nonterminal.value_type = None);
    grammar
        .rules
        .iter_mut()
        .for_each(|rule| rule.value.computation = Computation::Keep(None, Vec::new()));
    for pattern in grammar
        .lexicon
        .iter_mut()
        .flat_map(|lexicon| lexicon.patterns.iter_mut())
    {
        pattern.action = None;
    }
    grammar.typed_tree = TypedTree::default();
    let settings = &mut grammar.settings;
    (settings.defines.error_type, settings.defines.token_type) = (None, None);
    (settings.parameters, settings.prologue, settings.epilogue) = (Vec::new(), Vec::new(), None);
    settings.insertions.clear();
    settings.foreign_member = None;
}
