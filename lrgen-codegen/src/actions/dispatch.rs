//! `__reduce`, which runs the arm of a step.
//!
//! A small grammar's arms are one `match`, inlined in the machine's loop. rustc's time grows faster
//! than a function's size, so each arm of a large grammar is a function of its own, called through
//! a table.

use std::fmt::Write;

use lrgen_core::grammar::RuleId;
use lrgen_core::index::IndexVec;
use rustc_hash::FxHashMap;

use super::Actions;
use super::arm::Statement;
use crate::output::Output;
use crate::scope::Scope;
use crate::tables::{Goto, Packed, StepId};

/// The most arms that go in one `match` inside the loop.
const MOST_INLINED: usize = 600;

/// The most arms that share one stack frame in a debug build.
const MOST_IN_FRAME: usize = 32;

/// Unoptimised, a frame has room for every local of every arm, which with large values can be more
/// than a thread's stack. So there each arm is a closure.
const OWN_FRAME: &str = "    #[cfg(debug_assertions)]
    macro_rules! __arm { ($body:block) => { (|| $body)() }; }
    #[cfg(not(debug_assertions))]
    macro_rules! __arm { ($body:block) => { $body }; }
";

/// Steps that do the same, and the first of their rules.
struct Case<'a> {
    steps: Vec<StepId>,
    statements: &'a [Statement],
    length: usize,
    goto: Goto,
    rule: RuleId,
}

impl Actions {
    pub(crate) fn emit_dispatch(&self, scope: &Scope<'_>, packed: &Packed, output: &mut Output) {
        let declarations: String = scope
            .parameters
            .iter()
            .map(|each| format!(", {}", each.lent()))
            .collect();
        // What follows the name of `__reduce`, or of an arm that is a function.
        let signature = format!(
            "{}(__step: usize, __values: &mut __Values{}, __context: &mut __rt::Context<{}>{declarations}) -> __rt::Flow",
            scope.all_lifetimes(),
            scope.parser_lifetimes(),
            scope.failure_text(),
        );
        let cases = self.cases(scope, packed);
        let body = if cases.len() <= MOST_INLINED {
            inlined_arms(scope, &cases)
        } else {
            output.item("struct __Arms;\n");
            output.item(&arm_functions(scope, &cases, &signature));
            call_through_table(scope, &cases, packed.numbering.steps.len())
        };
        output.item(&format!(
            "#[inline(always)]\nfn __reduce{signature} {{\n{body}}}\n"
        ));
    }

    fn cases(&self, scope: &Scope<'_>, packed: &Packed) -> Vec<Case<'_>> {
        let (mut cases, mut known) = (Vec::new(), FxHashMap::default());
        for (step, &rule) in packed.numbering.steps.entries() {
            let Some(arm) = &self.arms[rule] else {
                continue;
            };
            let production = &scope.grammar.rules[rule];
            let (statements, length, goto) = (
                arm.statements.as_slice(),
                production.rhs.len(),
                packed.goto_of[production.lhs],
            );
            let index = *known.entry((statements, length, goto)).or_insert_with(|| {
                cases.push(Case {
                    steps: Vec::new(),
                    statements,
                    length,
                    goto,
                    rule,
                });
                cases.len() - 1
            });
            cases[index].steps.push(step);
        }
        cases
    }
}

/// The arm of a step that leaves the values as they are.
const BY_THE_TABLES: &str = "__rt::Flow::of::<__Tables>(__step)";

fn inlined_arms(scope: &Scope<'_>, cases: &[Case<'_>]) -> String {
    let (macros, open, close) = match cases.len() > MOST_IN_FRAME {
        true => (OWN_FRAME, "__arm!(", "),\n"),
        false => ("", "", "\n"),
    };
    let mut text = format!("{macros}    match __step {{\n");
    for case in cases {
        let patterns: Vec<String> = case.steps.iter().map(StepId::to_string).collect();
        _ = write!(text, "        {} => {open}", patterns.join(" | "));
        case.write_block(scope, "        ", &mut text);
        text.push_str(close);
    }
    text + &format!("        _ => {BY_THE_TABLES},\n    }}\n")
}

/// Case `n` is `arm{n + 1}`, and `arm0` is for the steps with none.
fn arm_functions(scope: &Scope<'_>, cases: &[Case<'_>], signature: &str) -> String {
    let mut text = format!("impl __Arms {{\n    fn arm0{signature} {{ {BY_THE_TABLES} }}\n");
    for (number, case) in (1..).zip(cases) {
        _ = write!(text, "    fn arm{number}{signature} ");
        case.write_block(scope, "    ", &mut text);
        text.push('\n');
    }
    text + "}\n"
}

/// The table is a constant, but stands in the function so that it can name `impl Trait` parameters.
fn call_through_table(scope: &Scope<'_>, cases: &[Case<'_>], steps: usize) -> String {
    let mut arms: IndexVec<StepId, usize> = IndexVec::filled(0, steps);
    for (number, case) in (1..).zip(cases) {
        case.steps.iter().for_each(|&step| arms[step] = number);
    }
    let mut text = String::from("    let __arms = &[");
    for (index, number) in arms.iter().enumerate() {
        _ = write!(
            text,
            "{}__Arms::arm{number},",
            if index % 6 == 0 { "\n        " } else { " " }
        );
    }
    let arguments: String = scope
        .parameters
        .iter()
        .map(|each| format!(", {}", each.name))
        .collect();
    text + &format!("\n    ];\n    __arms[__step](__step, __values, __context{arguments})\n")
}

impl Case<'_> {
    fn write_block(&self, scope: &Scope<'_>, indent: &str, text: &mut String) {
        text.push_str("{\n");
        for statement in self.statements {
            text.extend([indent, "    ", &statement.text]);
            match statement.can_fail {
                true => scope
                    .origin
                    .end_line(scope.grammar.rules[self.rule].span.start, text),
                false => text.push('\n'),
            }
        }
        _ = match self.goto {
            Goto::Only(code) => {
                writeln!(text, "{indent}    __rt::Flow::to({}, {code})", self.length)
            }
            Goto::Column(column) => writeln!(
                text,
                "{indent}    __rt::Flow::via({}, {column})",
                self.length
            ),
        };
        text.extend([indent, "}"]);
    }
}
