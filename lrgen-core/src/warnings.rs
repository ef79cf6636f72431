//! The name of every warning, and the choice of which to allow or deny.

use std::fmt;

use crate::diagnostic::{Code, Diagnostic, Severity};

/// The name that stands for every warning.
pub const EVERY: &str = "warnings";

/// A kind of warning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// The [`Diagnostic::code`] that it has.
    pub name: &'static str,
    /// What it means, in one line.
    pub description: &'static str,
}

const fn kind(code: Code, description: &'static str) -> Warning {
    Warning {
        name: code.name(),
        description,
    }
}

/// Every warning, sorted by name.
#[rustfmt::skip]
pub const ALL: &[Warning] = &[
    kind(Code::Conflict, "a conflict or a wrong `%expect`, where conflicts are allowed"),
    kind(Code::DuplicateAlias, "a string alias is given twice"),
    kind(Code::ExpectedConflict, "a conflict that `%expect` covers, where all conflicts are asked for"),
    kind(Code::IdleAction, "braces that look like a repetition are an action that does nothing"),
    kind(Code::IdleInsert, "`%insert` is declared, but repair is off"),
    kind(Code::IdleLabel, "brackets that look like an option are a label that nothing uses"),
    kind(Code::IgnoredModeSwitch, "an action steers the scanner, but that action is ignored"),
    kind(Code::LongCharacter, "a character literal holds more than one character"),
    kind(Code::LostNodes, "a rule without labels drops nodes of the typed tree"),
    kind(Code::MergingChangesLanguage, "the table rejects an input that canonical LR(1) accepts"),
    kind(Code::NoResult, "an action whose symbol has a type seems to end without a value"),
    kind(Code::QuotedPattern, "a pattern seems to quote its text as flex does"),
    kind(Code::RawString, "`r\"text\"` is read as a name and a string"),
    kind(Code::Redeclared, "a file in another language declares a type or a precedence twice"),
    kind(Code::ReturnedError, "an action seems to mean `return Err(..)` to fail the parse"),
    kind(Code::ShadowedExport, "the grammar's code defines a name that the generated module exports"),
    kind(Code::ShadowedToken, "other patterns win every text that a pattern matches"),
    kind(Code::StrayComma, "a comma stands where white space should"),
    kind(Code::UndeclaredPrecedence, "`%prec` names a token that is not declared"),
    kind(Code::UnknownDefine, "`%define` names a variable that neither lrgen nor Bison has"),
    kind(Code::UnquotedOperator, "a `+`, `*`, `?` or parentheses that seem meant as tokens have no quotes"),
    kind(Code::UnreachableRule, "precedence or conflicts keep a rule from ever being reduced"),
    kind(Code::UnusedToken, "no rule uses a token"),
    kind(Code::UselessNonterminal, "no sentence uses a nonterminal"),
    kind(Code::UselessPrecedence, "a token's precedence settles no conflict"),
    kind(Code::UselessRule, "a rule uses a nonterminal that derives no text"),
    kind(Code::ValueUsedTwice, "an action seems to move one value twice"),
];

/// A name that is neither one of [`ALL`] nor [`EVERY`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownWarning(String);

impl fmt::Display for UnknownWarning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<&str> = ALL.iter().map(|warning| warning.name).collect();
        write!(
            f,
            "no warning is named `{}`; the names are {}, and `{EVERY}` for all",
            self.0,
            names.join(", ")
        )
    }
}

impl std::error::Error for UnknownWarning {}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Level {
    Allow,
    Deny,
}

/// Which warnings to drop, and which to make errors. By default, none.
///
/// A warning's own name outranks [`EVERY`]. Between equal names, the later call wins.
///
/// ```
/// use lrgen_core::{diagnostic::Diagnostic, warnings::Policy};
///
/// let mut policy = Policy::default();
/// policy.deny("warnings")?;
/// policy.allow("unused-token")?;
/// let mut found = vec![Diagnostic::warning("unused-token", "…"), Diagnostic::warning("useless-rule", "…")];
/// policy.apply(&mut found);
/// assert!(found.len() == 1 && found[0].is_error());
/// # Ok::<(), lrgen_core::warnings::UnknownWarning>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Policy {
    levels: Vec<(&'static str, Level)>,
}

impl Policy {
    /// Drops the warnings of this name. Errors stay.
    ///
    /// # Errors
    /// If no warning has the name.
    pub fn allow(&mut self, name: &str) -> Result<(), UnknownWarning> {
        self.set(name, Level::Allow)
    }

    /// Makes errors of the warnings of this name.
    ///
    /// # Errors
    /// If no warning has the name.
    pub fn deny(&mut self, name: &str) -> Result<(), UnknownWarning> {
        self.set(name, Level::Deny)
    }

    /// Whether the warnings of this name are denied.
    pub fn denies(&self, name: &str) -> bool {
        self.level(name) == Some(Level::Deny)
    }

    /// Removes the warnings that are allowed, and makes errors of those that are denied.
    pub fn apply(&self, diagnostics: &mut Vec<Diagnostic>) {
        diagnostics.retain(|it| it.is_error() || self.level(it.code) != Some(Level::Allow));
        for denied in diagnostics
            .iter_mut()
            .filter(|it| !it.is_error() && self.denies(it.code))
        {
            denied.severity = Severity::Error;
            denied
                .notes
                .push(format!("the warning `{}` is denied", denied.code));
        }
    }

    fn set(&mut self, name: &str, level: Level) -> Result<(), UnknownWarning> {
        let mut names = ALL.iter().map(|warning| warning.name).chain([EVERY]);
        let name = names
            .find(|&known| known == name)
            .ok_or_else(|| UnknownWarning(name.to_owned()))?;
        self.levels.push((name, level));
        Ok(())
    }

    fn level(&self, name: &str) -> Option<Level> {
        let last = |name| self.levels.iter().rfind(|&&(set, _)| set == name);
        last(name).or_else(|| last(EVERY)).map(|&(_, level)| level)
    }
}
