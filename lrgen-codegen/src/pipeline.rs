//! From a grammar's text to a parser's, on one screen and with no I/O.

use std::time::{Duration, Instant};

use lrgen_core::check::{Analysis, Options, judge};
use lrgen_core::diagnostic::{Diagnostic, has_errors};
use lrgen_core::grammar::{Grammar, Method};
use lrgen_core::warnings::Policy;
use lrgen_core::{reader, scanner};

pub use crate::actions::first_mode_switch;
use crate::module::Module;
use crate::product::{Actions, point_to_other_languages, prepare};
use crate::rust::origin::Origin;

/// `syn` recurses, with large frames when unoptimised. This is room for the most that it is shown.
const STACK_BYTES: usize = 48 << 20;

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
    /// Whether the process is about to end, so that to free the tables would only take time.
    pub leaks: bool,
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
            make_room_on_heap();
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
        let grammar = prepare(self.actions, reading.grammar?, diagnostics)?;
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
        let mut judgement = self.judgement.clone();
        // This costs as much as another table, so it is done only if it could be fatal.
        judgement.compare_languages = self.warnings.denies("merging-changes-language");
        diagnostics.extend(judge(&grammar, &analysis, &judgement));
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
        if self.leaks {
            std::mem::forget((module, table, packed));
            std::mem::forget(grammar);
        }
        Some(code)
    }

    /// The flags that ask the command line for the same.
    pub(crate) fn flags(&self) -> String {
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

/// Reports what is wrong with the Rust in `grammar`, which was read from `text`.
pub fn check_rust(grammar: &Grammar, text: &str, diagnostics: &mut Vec<Diagnostic>) {
    with_large_stack(|| _ = Module::new(grammar, Origin::new("", text), diagnostics));
}

/// glibc grows the heap of any thread but the first by a page at a time, a system call each, which
/// costs a large grammar a tenth of its time. Once it has freed a block of this size, it serves the
/// next from the heap, and keeps that room. No page is touched.
fn make_room_on_heap() {
    const BYTES: usize = 30 << 20;
    for _ in 0..2 {
        let mut block = Vec::<u8>::new();
        _ = block.try_reserve_exact(BYTES);
        std::hint::black_box(block);
    }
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
