//! Bison's `-W`, in terms of lrgen's warnings.

use lrgen_codegen::pipeline::Request;
use lrgen_core::diagnostic::Code;
use lrgen_core::warnings;

const CONFLICT_KINDS: [&str; 2] = ["conflicts-sr", "conflicts-rr"];

/// Bison's categories that stand for no warning of lrgen's. Counterexamples are always shown.
const IDLE: [&str; 7] = [
    "cex",
    "counterexamples",
    "dangling-alias",
    "deprecated",
    "empty-rule",
    "midrule-values",
    "yacc",
];

const BROAD: [&str; 4] = ["all", "everything", "other", "precedence"];

/// One word after `-W`.
#[derive(Clone, Debug)]
pub struct Switch {
    effect: Effect,
    category: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Effect {
    /// `-Wname`.
    Show,
    /// `-Wno-name`.
    Hide,
    /// `-Werror=name`, and `-Werror` for all.
    Error,
    /// `-Wno-error=name`, and `-Wno-error` for all.
    NoError,
}

/// The category of `-Werror` and `-Wno-error`. One that is named outranks it, in either order.
const UNNAMED: &str = "";

pub fn parse(word: &str) -> Result<Switch, String> {
    let is_known = |name: &str| {
        let own = warnings::ALL.iter().map(|warning| warning.name);
        (own.chain(CONFLICT_KINDS).chain(IDLE).chain(BROAD)).any(|known| known == name)
    };
    let named =
        |(prefix, effect)| Some((effect, word.strip_prefix(prefix).filter(|it| is_known(it))?));
    let prefixes = [
        ("", Effect::Show),
        ("no-", Effect::Hide),
        ("error=", Effect::Error),
        ("no-error=", Effect::NoError),
    ];
    let (effect, category) = match word {
        "none" => (Effect::Hide, "all"),
        "error" => (Effect::Error, UNNAMED),
        "no-error" => (Effect::NoError, UNNAMED),
        _ => (prefixes.into_iter().find_map(named))
            .ok_or("it is neither one of Bison's categories nor the name of a warning")?,
    };
    let category = category.to_owned();
    Ok(Switch { effect, category })
}

impl Switch {
    /// Whether it applies to `name`, which is a warning of lrgen's or a kind of conflict.
    fn covers(&self, name: &str) -> bool {
        let is_precedence = name == Code::UselessPrecedence.name();
        let is_conflict = CONFLICT_KINDS.contains(&name);
        match self.category.as_str() {
            "all" | "everything" => true,
            "precedence" => is_precedence,
            "other" => !is_precedence && !is_conflict,
            category => category == name || (is_conflict && category == Code::Conflict.name()),
        }
    }
}

/// What all the switches make of one warning.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Hidden,
    Warning,
    Error,
}

fn level(switches: &[Switch], name: &str) -> Level {
    let (mut is_shown, mut is_error, mut are_all_errors) = (true, None, false);
    for switch in switches {
        match switch.effect {
            effect if switch.category == UNNAMED => are_all_errors = effect == Effect::Error,
            _ if !switch.covers(name) => {}
            Effect::Show => is_shown = true,
            Effect::Hide => is_shown = false,
            Effect::Error => (is_shown, is_error) = (true, Some(true)),
            Effect::NoError => is_error = Some(false),
        }
    }
    match (is_shown, is_error.unwrap_or(are_all_errors)) {
        (false, _) => Level::Hidden,
        (true, false) => Level::Warning,
        (true, true) => Level::Error,
    }
}

/// Conflicts are errors in lrgen, so they are allowed only by a switch that names them and plays them
/// down. Both kinds are one warning here, which gets the stricter of their levels.
pub fn apply(switches: &[Switch], request: &mut Request) {
    request.judgement.allow_conflicts |= switches.iter().any(|switch| {
        switch.category.starts_with(Code::Conflict.name())
            && matches!(switch.effect, Effect::Hide | Effect::NoError)
    });
    for name in warnings::ALL.iter().map(|warning| warning.name) {
        let [shift_reduce, reduce_reduce] = CONFLICT_KINDS.map(|kind| level(switches, kind));
        let level = match name == Code::Conflict.name() {
            true => shift_reduce.max(reduce_reduce),
            false => level(switches, name),
        };
        let known = match level {
            Level::Hidden => request.warnings.allow(name),
            Level::Warning => Ok(()),
            Level::Error => request.warnings.deny(name),
        };
        known.expect("the name is from the list of warnings");
    }
}
