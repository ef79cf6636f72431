//! `__reduce`, which runs the arm of a step.
//!
//! A small grammar's arms are one `match`, inlined in the machine's loop. rustc's time grows faster
//! than a function's size, so a large grammar's are spread over many functions.

use std::fmt::Write;

use lrgen_core::grammar::RuleId;
use lrgen_core::index::Id;
use rustc_hash::FxHashMap;

use super::Actions;
use crate::output::Output;
use crate::scope::Scope;
use crate::tables::{Numbering, StepId};

/// The most arms that go in one `match` inside the loop.
const MOST_INLINED: usize = 400;
/// How many steps share a function otherwise.
const STEPS_PER_PART: usize = 64;

/// Steps with the same statements, and the first of their rules.
struct Case<'a> {
    steps: Vec<StepId>,
    statements: &'a [String],
    rule: RuleId,
}

impl Actions {
    pub(crate) fn emit_dispatch(
        &self,
        scope: &Scope<'_>,
        numbering: &Numbering,
        output: &mut Output,
    ) {
        let declarations: String = scope
            .parameters
            .iter()
            .map(|each| format!(", {}", each.lent()))
            .collect();
        let signature = format!(
            "{}(__step: usize, __values: &mut __Values{}, __context: &mut __rt::Context<{}>{declarations}) -> __rt::Flow",
            scope.all_lifetimes(),
            scope.parser_lifetimes(),
            scope.failure_text(),
        );
        let steps: Vec<(StepId, RuleId)> = numbering
            .steps
            .entries()
            .map(|(step, &rule)| (step, rule))
            .collect();
        let cases = self.cases(&steps);
        if cases.len() <= MOST_INLINED {
            return output.item(&format!(
                "#[inline(always)]\nfn __reduce{signature} {{\n{}}}\n",
                match_text(scope, &cases)
            ));
        }

        let arguments: String = scope
            .parameters
            .iter()
            .map(|each| format!(", {}", each.name))
            .collect();
        let mut calls = String::new();
        for (part, steps) in steps.chunks(STEPS_PER_PART).enumerate() {
            let body = match_text(scope, &self.cases(steps));
            output.item(&format!(
                "#[inline(never)]\nfn __reduce{part}{signature} {{\n{body}}}\n"
            ));
            _ = writeln!(
                calls,
                "        {part} => __reduce{part}(__step, __values, __context{arguments}),"
            );
        }
        let body = format!(
            "    match __step / {STEPS_PER_PART} {{\n{calls}        _ => __rt::Flow::Continue,\n    }}\n"
        );
        output.item(&format!(
            "#[inline(always)]\nfn __reduce{signature} {{\n{body}}}\n"
        ));
    }

    fn cases(&self, steps: &[(StepId, RuleId)]) -> Vec<Case<'_>> {
        let (mut cases, mut known) = (Vec::new(), FxHashMap::default());
        for &(step, rule) in steps {
            let Some(arm) = &self.arms[rule] else {
                continue;
            };
            let index = *known.entry(&arm.statements).or_insert_with(|| {
                cases.push(Case {
                    steps: Vec::new(),
                    statements: &arm.statements,
                    rule,
                });
                cases.len() - 1
            });
            cases[index].steps.push(step);
        }
        cases
    }
}

fn match_text(scope: &Scope<'_>, cases: &[Case<'_>]) -> String {
    let mut text = String::from("    match __step {\n");
    for case in cases {
        let patterns: Vec<String> = case
            .steps
            .iter()
            .map(|step| step.index().to_string())
            .collect();
        _ = writeln!(text, "        {} => {{", patterns.join(" | "));
        for statement in case.statements {
            text.extend(["            ", statement]);
            // Only the push can fail to compile: where a value with no action has the wrong type.
            match statement.contains(".push(") {
                true => scope
                    .origin
                    .end_line(scope.grammar.rules[case.rule].span.start, &mut text),
                false => text.push('\n'),
            }
        }
        text.push_str("        }\n");
    }
    text + "        _ => {}\n    }\n    __rt::Flow::Continue\n"
}
