//! Counts the steps that a parser takes, so that a test can tell linear work from quadratic work
//! without a clock.
//!
//! A step is a basic block of machine code. rustc is asked to call a counter at the start of each
//! one, by the instrumentation that coverage-guided fuzzers use. So neither the runtime nor the
//! generated code holds any hook, and a loop that is added later is counted too. Only code that comes
//! precompiled with the standard library, such as `memcpy` and `memchr`, is not counted.

use std::path::PathBuf;

use lrgen_codegen::Builder;

use crate::scratch::{Scratch, run, shared_runtime, succeed};

/// These make rustc call `__sanitizer_cov_trace_pc` in each basic block.
const INSTRUMENT: &[&str] = &[
    "-Cpasses=sancov-module",
    "-Cllvm-args=-sanitizer-coverage-level=3",
    "-Cllvm-args=-sanitizer-coverage-trace-pc",
];

/// A crate of its own, because the counter must not be instrumented.
const COUNTER: &str = r#"
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
static STEPS: AtomicU64 = AtomicU64::new(0);
#[no_mangle]
pub extern "C" fn __sanitizer_cov_trace_pc() { STEPS.store(steps() + 1, Relaxed) }
pub fn steps() -> u64 { STEPS.load(Relaxed) }
"#;

const MAIN: &str = r#"
mod g;
include!("work.rs");
fn main() {
    let text = std::io::read_to_string(std::io::stdin()).unwrap();
    let before = counter::steps();
    let result = work(&text);
    print!("{} {result:?}", counter::steps() - before);
}
"#;

/// A compiled program that does some work on a text, and reports how many steps that took.
pub struct StepCounter {
    program: PathBuf,
    _folder: Scratch,
}

impl StepCounter {
    /// `work` is the body of a function that takes `text: &str` and returns anything that is `Debug`.
    /// It finds the parser of `grammar` in the module `g`.
    pub fn new(grammar: &str, work: &str) -> Self {
        let folder = Scratch::new();
        let generated = Builder::new().generate_from("g.y", grammar).unwrap();
        folder.write("g.rs", generated.code());
        let function = format!("fn work(text: &str) -> impl std::fmt::Debug {{ {work} }}");
        folder.write("work.rs", function);
        folder.write("counter.rs", COUNTER);
        folder.write("main.rs", MAIN);

        let mut rustc = folder.command("rustc");
        succeed(rustc.args(["counter.rs", "--edition=2021", "--crate-type=rlib", "-O"]));
        let runtime = shared_runtime(INSTRUMENT);
        let mut rustc = folder.command("rustc");
        rustc.args([
            "main.rs",
            "--edition=2024",
            "--extern=counter=libcounter.rlib",
        ]);
        rustc.arg(format!("--extern=lrgen_runtime={}", runtime.display()));
        succeed(rustc.args(INSTRUMENT));
        Self {
            program: folder.path("main"),
            _folder: folder,
        }
    }

    /// Runs the work at `size` and at four times that. `case` gives the text of each size, and what
    /// the work must return for it, as `Debug` prints that.
    ///
    /// Linear work takes 4 times the steps and quadratic work 16 times. A little over 4 is allowed,
    /// for look-ups in logarithmic time. Far under 4 means that the work is not being counted.
    #[track_caller]
    pub fn assert_linear(&self, size: usize, case: impl Fn(usize) -> (String, String)) {
        let [small, large] = [size, 4 * size].map(|size| {
            let (text, expected) = case(size);
            let printed = run(&self.program, &text);
            let (steps, result) = printed.split_once(' ').unwrap();
            assert_eq!(result, expected, "at size {size}");
            steps.parse::<f64>().unwrap()
        });
        let growth = large / small;
        let report =
            format!("4 times the input took {growth:.2} times the steps: {small} and {large}");
        println!("{report}");
        assert!((3.0..5.0).contains(&growth), "{report}");
    }
}
