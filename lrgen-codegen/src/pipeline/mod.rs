//! The one way from a grammar's text to its parser. It does no I/O.
//!
//! ```text
//! Sources ─► Reading ─► Grammar ─┬─► Automaton ─► Table ─► diagnostics
//!                                ├─► scanner's DFA    │
//!                                └─► semantics ───────┴─► a back end ─► Rust
//! ```
//!
//! A stage is built when it is first asked for, and then kept. So each caller pays only for the
//! stages that it uses, and for each of them once.

mod request;
mod stopwatch;
#[cfg(test)]
mod tests;
mod worker;

use std::sync::OnceLock;

use lrgen_core::check::{Analysis, Options, judge};
use lrgen_core::diagnostic::{Code, Diagnostic, has_errors};
use lrgen_core::grammar::{Grammar, Language};
use lrgen_core::reader::{self, Reading};
use lrgen_core::scanner::{self, Dfa};
use lrgen_core::source::Sources;

use crate::backend;
use crate::emit::file::FileOptions;
use crate::messages::Messages;
pub use crate::semantics::action::modes::first_mode_switch;
pub use crate::semantics::action::steering::first_steering_pattern;
use crate::semantics::{Semantics, glr};
pub use request::Request;
pub use stopwatch::Stopwatch;

/// A grammar's sources, and every stage that has been made of them so far.
#[derive(Debug)]
pub struct Pipeline {
    sources: Sources,
    request: Request,
    reading: OnceLock<Reading>,
    scanner: OnceLock<Scanner>,
    analysis: OnceLock<Result<Analysis, Diagnostic>>,
}

/// The stage that is made of a grammar's patterns.
#[derive(Debug)]
pub struct Scanner {
    /// `None` if the grammar has no patterns, or they are at fault.
    pub dfa: Option<Dfa>,
    /// What is wrong with the patterns.
    pub diagnostics: Vec<Diagnostic>,
}

/// What [`Pipeline::generate`] returns.
#[derive(Debug, Default)]
pub struct Generation {
    /// The parser; `None` if any diagnostic is an error.
    pub code: Option<String>,
    /// The errors and warnings of all stages.
    pub diagnostics: Vec<Diagnostic>,
    /// How long each stage took.
    pub timings: Stopwatch,
}

/// Why all the stages are run.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Goal {
    /// To find all that is wrong with the grammar, whatever the language of its actions.
    Diagnostics,
    /// To make a parser.
    Parser,
}

impl Pipeline {
    /// A pipeline that has built nothing yet.
    pub fn new(mut sources: Sources, request: Request) -> Self {
        for setting in &request.settings {
            sources.add_setting(setting.clone());
        }
        Self {
            sources,
            request,
            reading: OnceLock::new(),
            scanner: OnceLock::new(),
            analysis: OnceLock::new(),
        }
    }

    /// The text that every span refers to.
    pub fn sources(&self) -> &Sources {
        &self.sources
    }

    /// The stages from the syntax tree to the grammar, with their diagnostics.
    pub fn reading(&self) -> &Reading {
        (self.reading).get_or_init(|| reader::read_sources(&self.sources))
    }

    /// `None` if reading found an error. Then there is no later stage either.
    pub fn grammar(&self) -> Option<&Grammar> {
        self.reading().grammar.as_ref()
    }

    /// The scanner's automaton.
    pub fn scanner(&self) -> Option<&Scanner> {
        let grammar = self.grammar()?;
        Some(self.scanner.get_or_init(|| {
            let mut diagnostics = Vec::new();
            let dfa = scanner::build(grammar, &mut diagnostics);
            Scanner { dfa, diagnostics }
        }))
    }

    /// The LR automaton and its table, conflicts and all, or the limit that they passed.
    pub fn analysis(&self) -> Option<Result<&Analysis, &Diagnostic>> {
        let grammar = self.grammar()?;
        let build = || Analysis::new(grammar, self.request.method);
        Some(self.analysis.get_or_init(build).as_ref())
    }

    /// All that is wrong with the grammar.
    pub fn check(&self) -> Vec<Diagnostic> {
        self.reach(Goal::Diagnostics).diagnostics
    }

    /// The parser, or why there is none.
    pub fn generate(&self) -> Generation {
        self.reach(Goal::Parser)
    }

    fn reach(&self, goal: Goal) -> Generation {
        worker::run(|| {
            let (mut diagnostics, mut timings) = (Vec::new(), Stopwatch::default());
            let code = self.run_stages(goal, &mut diagnostics, &mut timings);
            self.request.warnings.apply(&mut diagnostics);
            Generation {
                code: code.filter(|_| !has_errors(&diagnostics)),
                diagnostics,
                timings,
            }
        })
    }

    fn run_stages(
        &self,
        goal: Goal,
        diagnostics: &mut Vec<Diagnostic>,
        timings: &mut Stopwatch,
    ) -> Option<String> {
        let Self {
            sources, request, ..
        } = self;

        diagnostics.extend_from_slice(&self.reading().diagnostics);
        let grammar = self.grammar()?;
        timings.lap("read");

        let semantics = match goal {
            Goal::Parser => Some(Semantics::new(
                grammar,
                sources,
                request.actions,
                diagnostics,
            )?),
            Goal::Diagnostics => {
                if grammar.settings.language == Language::Rust {
                    Semantics::with_rust(grammar, sources, diagnostics);
                }
                None
            }
        };
        timings.lap("actions");

        let scanner = self.scanner()?;
        diagnostics.extend_from_slice(&scanner.diagnostics);
        timings.lap("scanner");

        let analysis = self.analysis()?;
        let analysis = (analysis.map_err(|error| diagnostics.push(error.clone()))).ok()?;
        timings.lap("table");

        diagnostics.extend(judge(grammar, analysis, &self.judgement(goal)));
        let splits = semantics
            .as_ref()
            .map(|it| backend::table::splits(it, &analysis.table));
        if let Some(semantics) = semantics
            .as_ref()
            .filter(|_| splits.iter().any(|it| !it.all.is_empty()))
        {
            diagnostics.extend(glr::refusals(&semantics.scope));
        }
        // The examples of hints are parsed, which a faulty table or scanner could not do.
        let has_hints = !grammar.settings.hints.is_empty() && !grammar.settings.glr.is_on();
        let needs_messages = goal == Goal::Parser || has_hints;
        let dfa = scanner.dfa.as_ref();
        let messages = (needs_messages && !has_errors(diagnostics))
            .then(|| Messages::new(grammar, analysis, dfa, diagnostics));
        timings.lap("check");

        let included = semantics.as_ref().filter(|_| request.is_included);
        diagnostics.extend(included.and_then(Semantics::refusal_to_be_included));
        let semantics = semantics.filter(|_| !has_errors(diagnostics))?;
        let packed = backend::table::pack(&semantics, &analysis.table, splits?);
        timings.lap("pack");

        let options = FileOptions {
            flags: &request.flags(),
            standalone: request.standalone,
            is_included: request.is_included,
        };
        let code = backend::table::emit(
            &semantics,
            &messages?,
            &analysis.table,
            &packed,
            dfa,
            options,
        );
        timings.lap("emit");
        Some(code)
    }

    /// Comparing languages costs as much as another table, so a build does it only if it could fail.
    fn judgement(&self, goal: Goal) -> Options {
        let is_fatal = self
            .request
            .warnings
            .denies(Code::MergingChangesLanguage.name());
        let mut options = self.request.judgement.clone();
        options.compare_languages = goal == Goal::Diagnostics || is_fatal;
        options
    }
}
