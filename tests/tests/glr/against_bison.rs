//! Verdicts, `%dprec`'s choices and the order of actions, against Bison's GLR parsers.

use std::collections::BTreeMap;
use std::fmt::Write;

use fastrand::Rng;
use lrgen_codegen::Actions;
use lrgen_core::grammar::TokenId;
use lrgen_test_support::{RandomGrammar, Shape};
use lrgen_tests::case::{Case, run_all};
use lrgen_tests::scratch::{Scratch, answers, succeed};

const RUN: &str = r#"
macro_rules! run { ($parser:ident, $words:expr) => {{
    let tokens = $words.split_whitespace().zip(0..).map(|(word, at)| ($parser::Token::from_name(word).unwrap(), at..at + 1));
    let mut log = String::new();
    match $parser::parse_tokens(tokens, &mut log) {
        Ok(()) => println!("accepts{log}"),
        Err(error) if error.found().is_some() => println!("refuses"),
        Err(_) => println!("ambiguous"),
    }
}}}
"#;

const C_PROLOGUE: &str = "%{ int yylex(void); void yyerror(const char *); void note(int); %}";

/// Each parse runs in a process of its own, because Bison's parsers may hang.
const C_MAIN: &str = r#"
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>
static char *rest, notes[1 << 16];
static const char *verdict = "refuses";
int next_token(void) { rest = strchr(rest, 'T'); return rest ? 258 + strtol(rest + 1, &rest, 10) : (rest = "", 0); }
void note(int rule) { if (strlen(notes) > 60000) _exit(1); sprintf(notes + strlen(notes), " %d", rule); }
void complain(const char *message) { if (strstr(message, "exhausted")) _exit(1); if (strstr(message, "ambiguous")) verdict = "ambiguous"; }
int main(void) {
    char line[4096];
    while (fgets(line, sizeof line, stdin)) {
        int index = strtol(line, &rest, 10), status;
        if (!fork()) {
            ualarm(200000, 0);
            if (parsers[index]() == 0) printf("accepts%s\n", notes); else puts(verdict);
            fflush(stdout);
            _exit(0);
        }
        wait(&status);
        if (status) { puts("fails"); fflush(stdout); }
    }
}
"#;

/// An lrgen case and its twin in C. Every rule has a `%dprec` if the seed is even.
fn pair(seed: u64) -> Option<(Case, String)> {
    let shape = Shape {
        tokens: 2..=4,
        empty_chance: 0.08,
        precedence_chance: 0.2,
        prec_chance: 0.0,
        barren_chance: 0.0,
        ..Shape::default()
    };
    let grammar = RandomGrammar::new(seed, &shape);
    let dprec = |rule: usize| {
        if seed.is_multiple_of(2) {
            format!("%dprec {}", 1 + rule * 7 % 31)
        } else {
            String::new()
        }
    };
    let text = grammar.text_with("%glr-parser %parse-param {log: &mut String}", |rule, _| {
        format!("{} {{ log.push_str(\" {rule}\"); }}", dprec(rule))
    });
    let mut case = Case::new(text, Actions::Rust, None)?;
    let is_usable =
        !case.table.conflicts().is_empty() && case.table.find_loop(&case.grammar).is_none();
    let sentences = is_usable.then(|| case.sentences(seed, 15, 8))?;
    let random = &mut Rng::with_seed(seed);
    case.inputs = sentences
        .iter()
        .flat_map(|it| [it.clone(), case.damaged(it, random)])
        .collect();
    // If the start symbol derives itself, Bison accepts without looking at the other readings.
    let names =
        |input: &[TokenId]| Vec::from_iter(input.iter().map(|&it| &*case.grammar.tokens[it].name));
    case.inputs
        .retain(|input| grammar.count_trees(&names(input)).is_some());
    let mut twin = grammar.text_with(&format!("%glr-parser {C_PROLOGUE}"), |rule, _| {
        format!("{} {{ note({rule}); }}", dprec(rule))
    });
    // Bison numbers tokens in the order in which it sees them.
    twin.push_str("%%\nint next_token(void); void complain(const char *);\n");
    let tokens = grammar.tokens.join(", ");
    _ = writeln!(
        twin,
        "int yylex(void) {{ static int all[] = {{ {tokens} }}; int t = next_token(); return t ? all[t - 258] : 0; }}"
    );
    Some((
        case,
        twin + "void yyerror(const char *message) { complain(message); }\n",
    ))
}

#[test]
#[ignore = "needs Bison and gcc"]
fn verdicts_choices_and_actions_are_bisons() {
    let (pairs, scratch) = (
        Vec::from_iter((0..).filter_map(pair).take(40)),
        Scratch::new(),
    );
    let (mut gcc, mut prototypes, mut parsers) =
        (scratch.command("gcc"), String::new(), String::new());
    for (index, (_, twin)) in pairs.iter().enumerate() {
        let (name, code) = (format!("g{index}_"), format!("g{index}.c"));
        succeed(
            scratch
                .command("bison")
                .args(["-Wnone", "-p", &name, "-o", &code])
                .arg(scratch.write("g.y", twin)),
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

    let trials = run_all(pairs.iter().map(|it| &it.0), RUN);
    let words = trials.iter().map(|trial| {
        let names = trial
            .input
            .iter()
            .map(|&it| &*trial.case.grammar.tokens[it].name);
        (trial.index, Vec::from_iter(names).join(" "))
    });
    let mut counts = BTreeMap::new();
    for (trial, theirs) in trials.iter().zip(answers(&scratch.path("peer"), words)) {
        // Where an ambiguity ends right at a syntax error, Bison reports the first and lrgen the second.
        let is_early = theirs == "ambiguous" && trial.printed == "refuses";
        // Bison compares readings in pairs, and may call two losers ambiguous before it meets the winner.
        let is_hasty = theirs == "ambiguous"
            && trial.printed.starts_with("accepts")
            && trial.case.text.contains("%dprec");
        assert!(
            theirs == trial.printed || theirs == "fails" || is_hasty || is_early,
            "Bison: {theirs}\n{trial}"
        );
        let verdict = if is_hasty {
            "hasty"
        } else if is_early {
            "early"
        } else {
            theirs.split(' ').next().unwrap()
        };
        *counts.entry(verdict.to_owned()).or_insert(0) += 1;
    }
    println!("{counts:?}");
    assert!(
        ["accepts", "refuses", "ambiguous"]
            .iter()
            .all(|&it| counts[it] > 50),
        "{counts:?}"
    );
}
