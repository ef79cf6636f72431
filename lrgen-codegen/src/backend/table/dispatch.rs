//! `__reduce`, which the machine calls with the number of a step, and which runs that step's arm.
//!
//! A small grammar's arms are one `match`, inlined in the machine's loop. rustc's time grows faster
//! than a function's size, so each arm of a large grammar is a function of its own, called through
//! a table.

use std::fmt::Write;

use lrgen_core::grammar::RuleId;
use lrgen_core::index::IndexVec;
use rustc_hash::FxHashMap;

use super::arm::Arm;
use super::packing::{Goto, Packed, StepId};
use crate::emit::line_comments::LineComments;
use crate::emit::output::Output;
use crate::emit::parameters::{self, Among};
use crate::semantics::Semantics;
use crate::semantics::scope::Scope;

/// The most arms that go in one `match` inside the loop.
const MAX_INLINED: usize = 600;

/// The most arms that share one stack frame in a debug build.
const MAX_IN_FRAME: usize = 32;

/// In a debug build, a function's frame has room for every local of every arm. With large values
/// that can overflow a thread's stack, so there this macro makes each arm a closure.
const OWN_FRAME: &str = "    #[cfg(debug_assertions)]
    macro_rules! __arm { ($body:block) => { (|| $body)() }; }
    #[cfg(not(debug_assertions))]
    macro_rules! __arm { ($body:block) => { $body }; }
";

/// The code for a step that has no arm. It looks up the rule's length and goto in the tables.
const WITHOUT_ARM: &str = "__rt::Flow::of::<__Tables>(__step)";

/// All that a step does. Steps that are equal in this share their code.
#[derive(PartialEq, Eq, Hash)]
struct Effect<'s> {
    arm: Arm<'s>,
    /// How many symbols it pops.
    length: usize,
    goto: Goto,
}

/// The steps that have one effect.
struct Case<'a, 's> {
    effect: &'a Effect<'s>,
    steps: Vec<StepId>,
    /// The rule of the first step, which line comments name.
    rule: RuleId,
}

pub(super) fn emit(semantics: &Semantics<'_>, packed: &Packed, output: &mut Output) {
    let (scope, steps) = (&semantics.scope, &packed.numbering.steps);
    let effect = |&id: &RuleId| {
        let rule = &scope.grammar.rules[id];
        Some(Effect {
            arm: Arm::of(semantics, id)?,
            length: rule.rhs.len(),
            goto: packed.goto_of[rule.lhs],
        })
    };
    let effects = steps.iter().map(effect).collect();
    let cases = cases(&effects, steps);
    let signature = format!(
        "{}(__step: usize, __values: &mut __Values{}, __context: &mut __rt::Context<{}>{}) -> __rt::Flow",
        scope.all_generics().declaration(),
        scope.parser_generics(),
        scope.failure_text(),
        parameters::list(scope, Among::All, parameters::internal_declaration),
    );
    let writer = Writer {
        semantics,
        comments: LineComments::new(scope.sources),
        text: String::new(),
    };
    let body = if cases.len() <= MAX_INLINED {
        writer.inlined_arms(&cases)
    } else {
        output.item("struct __Arms;\n");
        output.item(&writer.arm_functions(&cases, &signature));
        call_through_table(scope, &cases, steps.len())
    };
    output.item(&format!(
        "#[inline(always)]\nfn __reduce{signature} {{\n{body}}}\n"
    ));
}

fn cases<'a, 's>(
    effects: &'a IndexVec<StepId, Option<Effect<'s>>>,
    rules: &IndexVec<StepId, RuleId>,
) -> Vec<Case<'a, 's>> {
    let (mut cases, mut known) = (Vec::new(), FxHashMap::default());
    for (step, effect) in effects.entries() {
        let Some(effect) = effect else { continue };
        let index = *known.entry(effect).or_insert_with(|| {
            cases.push(Case {
                effect,
                steps: Vec::new(),
                rule: rules[step],
            });
            cases.len() - 1
        });
        cases[index].steps.push(step);
    }
    cases
}

struct Writer<'a, 'g> {
    semantics: &'a Semantics<'g>,
    comments: LineComments<'g>,
    text: String,
}

impl Writer<'_, '_> {
    fn inlined_arms(mut self, cases: &[Case<'_, '_>]) -> String {
        let (macros, open, close) = match cases.len() > MAX_IN_FRAME {
            true => (OWN_FRAME, "__arm!(", "),\n"),
            false => ("", "", "\n"),
        };
        self.text.extend([macros, "    match __step {\n"]);
        for case in cases {
            let patterns: Vec<String> = case.steps.iter().map(StepId::to_string).collect();
            _ = write!(self.text, "        {} => {open}", patterns.join(" | "));
            self.block(case, "        ");
            self.text.push_str(close);
        }
        self.text + &format!("        _ => {WITHOUT_ARM},\n    }}\n")
    }

    /// The cases become `arm1`, `arm2` and so on. `arm0` is for the steps that have no arm.
    fn arm_functions(mut self, cases: &[Case<'_, '_>], signature: &str) -> String {
        self.text = format!("impl __Arms {{\n    fn arm0{signature} {{ {WITHOUT_ARM} }}\n");
        for (number, case) in (1..).zip(cases) {
            _ = write!(self.text, "    fn arm{number}{signature} ");
            self.block(case, "    ");
            self.text.push('\n');
        }
        self.text + "}\n"
    }

    fn block(&mut self, case: &Case<'_, '_>, indent: &str) {
        let (Effect { arm, length, goto }, text) = (case.effect, &mut self.text);
        let rule = &self.semantics.scope.grammar.rules[case.rule];
        text.push_str("{\n");
        for (line, may_not_compile) in arm.lines(self.semantics) {
            text.extend([indent, "    ", &line]);
            match may_not_compile {
                true => self.comments.end_line(rule.span.start, text),
                false => text.push('\n'),
            }
        }
        _ = match goto {
            Goto::Only(code) => writeln!(text, "{indent}    __rt::Flow::to({length}, {code})"),
            Goto::Column(at) => writeln!(text, "{indent}    __rt::Flow::via({length}, {at})"),
        };
        text.extend([indent, "}"]);
    }
}

/// The table of functions is a local and not a `static`, because its type may involve the
/// `impl Trait` parameters of `__reduce`.
fn call_through_table(scope: &Scope<'_>, cases: &[Case<'_, '_>], steps: usize) -> String {
    let mut arms: IndexVec<StepId, usize> = IndexVec::filled(0, steps);
    for (number, case) in (1..).zip(cases) {
        case.steps.iter().for_each(|&step| arms[step] = number);
    }
    let types = scope.parser_generics().turbofish();
    let mut text = String::from("    let __arms = &[");
    for (index, number) in arms.iter().enumerate() {
        let gap = if index % 6 == 0 { "\n        " } else { " " };
        _ = write!(text, "{gap}__Arms::arm{number}{types},");
    }
    let arguments = parameters::list(scope, Among::All, parameters::name);
    text + &format!("\n    ];\n    __arms[__step](__step, __values, __context{arguments})\n")
}
