//! From a grammar's text to a parser's, on one screen and with no I/O.

use std::fmt;
use std::str::FromStr;
use std::time::{Duration, Instant};

use lrgen_core::check::{Analysis, Options, judge};
use lrgen_core::diagnostic::{Diagnostic, has_errors};
use lrgen_core::grammar::{Computation, Grammar, Language, Method, TypedTree};
use lrgen_core::warnings::Policy;
use lrgen_core::{reader, scanner};

use crate::module::Module;
use crate::rust::origin::Origin;

/// `syn` recurses, with large frames when unoptimised. This is room for the most that it is shown.
const STACK_BYTES: usize = 48 << 20;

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
    type Err = String;

    /// Takes the names of `--actions`.
    fn from_str(name: &str) -> Result<Self, String> {
        let known = Self::ALL.iter().find(|actions| actions.name() == name);
        known.copied().ok_or_else(|| {
            let names = Vec::from_iter(Self::ALL.iter().map(|actions| actions.name()));
            format!("`{name}` is not one of {}", names.join(", "))
        })
    }
}

/// The options of `lrgen generate`.
#[derive(Clone, Debug, Default)]
pub struct Request {
    /// `--lr`.
    pub method: Option<Method>,
    /// `--actions`.
    pub actions: Actions,
    /// `--standalone`.
    pub standalone: bool,
    /// How the table is judged.
    pub judgement: Options,
    /// `--allow` and `--deny`.
    pub warnings: Policy,
}

/// What came of a [`Request`].
#[derive(Debug, Default)]
pub struct Outcome {
    /// The parser; `None` if any diagnostic is an error.
    pub code: Option<String>,
    /// Errors and warnings.
    pub diagnostics: Vec<Diagnostic>,
    /// How long each phase took.
    pub timings: Vec<(&'static str, Duration)>,
}

impl Request {
    /// Generates a parser from `text`, the decoded content of the file called `file_name`.
    pub fn generate(&self, file_name: &str, text: &str) -> Outcome {
        with_large_stack(|| {
            let mut outcome = Outcome::default();
            outcome.code = self.run(file_name, text, &mut outcome);
            self.warnings.apply(&mut outcome.diagnostics);
            outcome.code.take_if(|_| has_errors(&outcome.diagnostics));
            outcome
        })
    }

    fn run(&self, file_name: &str, text: &str, outcome: &mut Outcome) -> Option<String> {
        let Outcome {
            diagnostics,
            timings,
            ..
        } = outcome;
        let mut last = Instant::now();
        let mut done = |phase| {
            timings.push((
                phase,
                std::mem::replace(&mut last, Instant::now()).elapsed(),
            ))
        };

        let reading = reader::read(text);
        *diagnostics = reading.diagnostics;
        let grammar = self.prepare(reading.grammar?, diagnostics)?;
        done("read");
        let mut module = Module::new(&grammar, Origin::new(file_name, text), diagnostics);
        if self.actions == Actions::Tree {
            module.build_tree();
        }
        point_to_other_languages(&grammar, diagnostics);
        done("actions");
        let dfa = scanner::build(&grammar, diagnostics);
        done("scanner");
        let analysis = Analysis::new(&grammar, self.method)
            .map_err(|error| diagnostics.push(error))
            .ok()?;
        done("table");
        diagnostics.extend(judge(&grammar, &analysis, &self.judgement));
        done("check");
        if has_errors(diagnostics) {
            return None;
        }
        let Analysis {
            table, automaton, ..
        } = analysis;
        drop(automaton);
        let packed = module.pack(&table);
        done("pack");
        let code = module.emit(
            &table,
            &packed,
            dfa.as_ref(),
            &self.flags(),
            self.standalone,
        );
        done("emit");
        Some(code)
    }

    /// The grammar as this request compiles it, unless no parser can be made of it.
    fn prepare(&self, mut grammar: Grammar, diagnostics: &mut Vec<Diagnostic>) -> Option<Grammar> {
        for (name, span) in &grammar.settings.unsupported {
            let error = Diagnostic::error(
                "unsupported-directive",
                format!("a generated parser cannot honour `{name}`"),
            );
            let error = error
                .label(*span, "")
                .note("lrgen's parsers are deterministic LR parsers");
            diagnostics.push(error.help(
                "remove it to generate a parser; `check` and `report` read the file as it is",
            ));
        }
        match (self.actions, grammar.settings.language) {
            (Actions::Rust, Language::Foreign(language, span)) => {
                let error = Diagnostic::error(
                    "foreign-actions",
                    format!("this grammar's code is {language}, not Rust"),
                );
                diagnostics.push(
                    error
                        .label(span, format!("this is {language}"))
                        .help(OTHER_LANGUAGES),
                );
                return None;
            }
            (Actions::Rust, _) => {}
            (Actions::None | Actions::Tree, _) => erase_semantics(&mut grammar),
        }
        Some(grammar)
    }

    /// The flags that ask the command line for the same.
    fn flags(&self) -> String {
        let flags = [
            self.method.map(|method| format!(" --lr {method}")),
            (self.actions != Actions::Rust).then(|| format!(" --actions {}", self.actions)),
            self.standalone.then(|| " --standalone".to_owned()),
            self.judgement
                .allow_conflicts
                .then(|| " --allow-conflicts".to_owned()),
        ];
        flags.into_iter().flatten().collect()
    }
}

const OTHER_LANGUAGES: &str = "port the code to Rust, or ignore it: `--actions tree` builds a syntax tree, and `--actions none` only recognises";

/// Where nothing shows that a grammar is meant as Rust, code that is no Rust is one fault, not many.
fn point_to_other_languages(grammar: &Grammar, diagnostics: &mut [Diagnostic]) {
    let is_about_code = |each: &&mut Diagnostic| {
        matches!(
            each.code,
            "rust-syntax" | "missing-type" | "outside-reference"
        )
    };
    if grammar.settings.language == Language::Undecided
        && let Some(first) = diagnostics.iter_mut().find(is_about_code)
    {
        first.helps.push(format!(
            "if the actions are in C or another language, {OTHER_LANGUAGES}"
        ));
    }
}

/// Reports what is wrong with the Rust in `grammar`, which was read from `text`.
pub fn check_rust(grammar: &Grammar, text: &str, diagnostics: &mut Vec<Diagnostic>) {
    with_large_stack(|| _ = Module::new(grammar, Origin::new("", text), diagnostics));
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
    settings
        .defines
        .retain(|define| !define.name.starts_with("api."));
    (settings.parameters, settings.prologue, settings.epilogue) = (Vec::new(), Vec::new(), None);
    settings.insertions.clear();
}

/// Runs `work` on a thread of its own, which also frees the text that `proc-macro2` keeps for spans.
fn with_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    let mut work = Some(work);
    let result = std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
        let joined = thread
            .spawn_scoped(scope, || work.take().map(|work| work()))
            .ok()?
            .join();
        joined.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    });
    // Where no thread can be had, the caller's stack serves for any ordinary grammar.
    result
        .or_else(|| work.map(|work| work()))
        .expect("the work ran on one thread or the other")
}
