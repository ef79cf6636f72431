//! Recovery against the parsers that Bison builds, on random grammars with `error` rules.
//!
//! `LRGEN_GRAMMARS` sets how many.

use std::fmt::Write;
use std::path::PathBuf;

use fastrand::Rng;
use lrgen_codegen::Actions;
use lrgen_test_support::{RandomGrammar, RandomRule, Shape};
use lrgen_tests::case::Case;
use lrgen_tests::inputs::damage;
use lrgen_tests::scratch::{Scratch, answers, succeed};

/// Each is given to both generators.
const SETTINGS: &[&str] = &[
    "",
    "%define parse.lac full",
    "%define lr.default-reduction consistent",
    "%define lr.default-reduction accepting",
    "",
    "%define parse.lac full\n%define lr.default-reduction consistent",
    "%define parse.lac full\n%define lr.default-reduction accepting",
    "%define lr.type ielr",
    "%define lr.type canonical-lr\n%define lr.default-reduction most",
];

/// Statements that steer recovery, in C and in Rust.
const STEERING: &[(&str, &str)] = &[
    ("yyerrok;", "yyerrok!();"),
    ("yyerrok;", "yyerrok!();"),
    ("yyclearin;", "yyclearin!();"),
    ("yyerrok; yyclearin;", "yyerrok!(); yyclearin!();"),
    ("YYERROR;", "yyerror!();"),
];

/// Both programs read lines `PARSER TOKEN...`, where token `n` is `Tn` and 99 is bad text. They print
/// each action's rule and whether the parser was quiet, the errors' positions, and the verdict.
const RUN: &str = r#"
#![allow(unreachable_code)]
macro_rules! run { ($parser:ident, $words:expr) => {{
    let token = |word| $parser::Token::from_name(&format!("T{word}")).ok_or(());
    let mut log = String::new();
    let (value, errors) = $parser::parse_tokens_recovering($words.split_whitespace().map(token).zip((0..).map(|at| at..at + 1)), &mut log);
    let errors = errors.iter().filter(|error| error.kind() != lrgen_runtime::ErrorKind::Action);
    let positions: String = errors.map(|error| format!("{} ", error.span().start)).collect();
    println!("{log}| {positions}| {}", if value.is_some() { "accepts" } else { "refuses" });
}}}
"#;

const C_MAIN: &str = r#"
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
static char line[4096], positions[65536], *rest, *written;
static int position, is_over, actions;
static jmp_buf looping;
int next_token(void) {
    char *start = rest;
    int token = strtol(start, &rest, 10);
    position += !is_over;
    is_over = rest == start;
    return is_over ? -1 : token;
}
void note_error(void) { written += sprintf(written, "%d ", position); }
void note_action(int rule, int is_quiet) {
    if (++actions > 1000) longjmp(looping, 1);
    printf("%d%s ", rule, is_quiet ? "q" : "");
}
int main(void) {
    while (fgets(line, sizeof line, stdin)) {
        int parser = strtol(line, &rest, 10);
        position = -1, is_over = actions = 0, written = positions, *written = 0;
        if (setjmp(looping)) { puts("loops"); continue; }
        int status = parsers[parser]();
        printf("| %s| %s\n", positions, status ? "refuses" : "accepts");
    }
}
"#;

/// One grammar for both generators.
struct Pair {
    ours: Case,
    c_grammar: String,
    inputs: Vec<String>,
}

impl Pair {
    fn new(seed: u64, setting: &str) -> Option<Self> {
        let random = &mut Rng::with_seed(seed);
        let shape = Shape {
            error_chance: 0.6,
            barren_chance: 0.0,
            ..Shape::default()
        };
        let rules = RandomGrammar::new(seed, &shape);
        let (c_actions, rust_actions) = actions(&rules, random);
        let declarations = format!("%parse-param {{log: &mut String}}\n{setting}");
        let text = rules.text_with(&declarations, |rule, _| rust_actions[rule - 1].clone());
        let ours = Case::new(text, Actions::Rust, None)?;
        // With a useless rule, Bison's own IELR and canonical tables can be wrong.
        let misleads_bison =
            setting.contains("lr.type") && ours.grammar.rules.iter().any(|it| it.useless);
        if misleads_bison || ours.table.rows.len() < 8 || !ours.shifts_error() {
            return None;
        }
        Some(Self {
            c_grammar: c_grammar(&rules, setting, &c_actions),
            inputs: inputs(&ours, seed, random),
            ours,
        })
    }
}

/// Each of some sentences five times, with more damage each time.
fn inputs(case: &Case, seed: u64, random: &mut Rng) -> Vec<String> {
    let mut inputs = Vec::new();
    for sentence in case.sentences(seed, 30, 16) {
        let number = |token| case.grammar.tokens[token].name[1..].to_owned();
        let mut words = Vec::from_iter(sentence.into_iter().map(number));
        for _ in 0..5 {
            let token = random.usize(..case.tokens().len());
            let token = if random.u8(..10) == 0 { 99 } else { token };
            damage(&mut words, token.to_string(), random);
            inputs.push(words.join(" "));
        }
    }
    inputs
}

/// Each rule's action in C and in Rust. Half of the grammars steer.
fn actions(rules: &RandomGrammar, random: &mut Rng) -> (Vec<String>, Vec<String>) {
    let steers = random.bool();
    let action = |(number, rule): (usize, &RandomRule)| {
        if rule.rhs.len() == 1 && random.bool() {
            return Default::default();
        }
        let odds = if rule.rhs.iter().any(|name| name == "error") {
            2
        } else {
            10
        };
        let steering = random
            .choice(STEERING)
            .filter(|_| steers && random.u8(..odds) == 0);
        let (c, rust) = steering.unwrap_or(&("", ""));
        (
            format!("{{ note_action({number}, YYRECOVERING()); {c} }}"),
            format!(
                r#"{{ log.push_str(if yyrecovering!() {{ "{number}q " }} else {{ "{number} " }}); {rust} }}"#
            ),
        )
    };
    (1..).zip(&rules.rules).map(action).unzip()
}

fn c_grammar(rules: &RandomGrammar, setting: &str, actions: &[String]) -> String {
    let declarations = format!(
        "%code {{
int next_token(void);
void note_error(void), note_action(int, int);
static void yyerror(const char *message) {{ note_error(); }}
static int yylex(void) {{
    int token = next_token(), tokens[] = {{ {} }};
    return token < 0 ? 0 : token == 99 ? YYUNDEF : tokens[token];
}}
}}
{setting}",
        rules.tokens.join(", ")
    );
    rules.text_with(&declarations, |rule, _| actions[rule - 1].clone())
}

/// The C program, and the Rust program.
fn build(scratch: &Scratch, cases: &[Pair]) -> [PathBuf; 2] {
    let (mut prototypes, mut parsers) = (String::new(), String::new());
    let mut gcc = scratch.command("gcc");
    for (index, case) in cases.iter().enumerate() {
        let name = format!("g{index}");
        let (grammar, code) = (format!("{name}.y"), format!("{name}.c"));
        scratch.write(&grammar, &case.c_grammar);
        succeed(
            scratch
                .command("bison")
                .args(["-Wnone", "-p", &name, "-o", &code, &grammar]),
        );
        gcc.arg(code);
        _ = writeln!(prototypes, "int {name}parse(void);");
        _ = write!(parsers, "{name}parse, ");
    }
    let main = format!("{prototypes}int (*parsers[])(void) = {{ {parsers} }};{C_MAIN}");
    succeed(
        gcc.arg(scratch.write("main.c", main))
            .args(["-w", "-o", "peer"]),
    );
    let ours = scratch.build_parsers(cases.iter().map(|case| &*case.ours.code), RUN);
    [scratch.path("peer"), ours]
}

#[test]
#[ignore = "needs Bison and gcc"]
fn actions_positions_and_verdicts_are_bisons() {
    let count = std::env::var("LRGEN_GRAMMARS").map_or(45, |count| count.parse().unwrap());
    let mut seeds = 0..;
    let case = |setting: &&str| seeds.find_map(|seed| Pair::new(seed, setting)).unwrap();
    let cases = Vec::from_iter(SETTINGS.iter().cycle().take(count).map(case));
    let scratch = Scratch::new();
    let runs = (cases.iter().enumerate())
        .flat_map(|(index, case)| case.inputs.iter().map(move |input| (index, input)));
    let [theirs, ours] = build(&scratch, &cases).map(|program| answers(&program, runs.clone()));
    for ((index, input), (theirs, ours)) in runs.zip(theirs.iter().zip(&ours)) {
        if !theirs.ends_with("loops") {
            assert_eq!(
                ours, theirs,
                "on `{input}` with\n{}",
                cases[index].ours.text
            );
        }
    }
    let recovered = |line: &&String| line.ends_with("accepts") && !line.contains("| |");
    let recovered = theirs.iter().filter(recovered).count();
    assert!(recovered > 10 * count, "only {recovered} inputs recovered");
}
