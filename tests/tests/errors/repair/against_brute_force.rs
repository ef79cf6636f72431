//! Repairs on random grammars, against brute force.

use fastrand::Rng;
use lrgen_codegen::Actions;
use lrgen_core::grammar::TokenId;
use lrgen_core::interpreter::Interpreter;
use lrgen_test_support::{RandomGrammar, Shape};
use lrgen_tests::case::{Case, Trial, run_all};

const GRAMMARS: usize = 16;
/// Brute force looks no further.
const HIGHEST_COST: usize = 3;

/// For each line `PARSER TOKEN...`, prints the cost of the first repair, and the input with each
/// error's repair applied; or `-` if there is no error or one without a repair.
const RUN: &str = r#"
use lrgen_runtime::EditKind;
macro_rules! run { ($parser:ident, $words:expr) => {{
    let tokens = $words.split_whitespace().map(|word| $parser::Token::from_name(word).unwrap());
    let errors = $parser::parse_tokens_recovering(tokens.zip((0..).map(|at| at..at + 1))).1;
    match errors.iter().map(|error| Some(error.repairs().first()?.edits())).collect::<Option<Vec<_>>>() {
        Some(repairs) if !repairs.is_empty() => {
            let mut words = Vec::from_iter($words.split_whitespace());
            for edit in repairs.concat().iter().rev().filter(|edit| edit.kind != EditKind::Keep) {
                words.splice(edit.span.range(), (edit.kind == EditKind::Insert).then_some(edit.token));
            }
            println!("{} {}", repairs[0].iter().filter(|edit| edit.kind != EditKind::Keep).count(), words.join(" "));
        }
        _ => println!("-"),
    }
}}}
"#;

fn case(seed: u64) -> Option<Case> {
    // With the check ahead nothing is reduced on the wrong token, so no repair is hidden.
    let settings = "%define parse.repair\n%define parse.lac full";
    let text =
        RandomGrammar::new(seed, &Shape::default()).text_with(settings, |_, _| String::new());
    let mut case = Case::new(text, Actions::Rust, None).filter(|it| it.table.rows.len() > 12)?;
    let random = &mut Rng::with_seed(seed);
    for mut input in case.sentences(seed, 40, 16) {
        for _ in 0..random.u8(1..4) {
            input = case.damaged(&input, random);
        }
        case.inputs.push(input);
    }
    Some(case)
}

fn after<'a>(parser: &Interpreter<'a>, token: TokenId) -> Option<Interpreter<'a>> {
    let mut copy = parser.clone();
    copy.feed(token, |_| {}).then_some(copy)
}

/// The parser after as much of `input` and its end as it takes, and the rest.
fn run<'a>(case: &'a Case, input: &[TokenId]) -> (Interpreter<'a>, Vec<TokenId>) {
    let (mut parser, mut rest) = (case.interpreter(), [input, &[TokenId::END]].concat());
    while let Some(next) = rest.first().and_then(|&token| after(&parser, token)) {
        parser = next;
        rest.remove(0);
    }
    (parser, rest)
}

/// Whether edits of this `cost` let three tokens be shifted, when `shifts` are since the last.
fn is_repairable(
    case: &Case,
    parser: &Interpreter,
    rest: &[TokenId],
    cost: usize,
    shifts: usize,
) -> bool {
    let Some((&next, later)) = rest.split_first().filter(|_| shifts < 3) else {
        return true;
    };
    let inserts =
        |token| after(parser, token).is_some_and(|it| is_repairable(case, &it, rest, cost - 1, 0));
    after(parser, next).is_some_and(|it| is_repairable(case, &it, later, cost, shifts + 1))
        || cost > 0 && next != TokenId::END && is_repairable(case, parser, later, cost - 1, 0)
        || cost > 0 && case.tokens().into_iter().any(inserts)
}

fn check(trial: &Trial) {
    let case = trial.case;
    let (cost, repaired) = trial.printed.split_once(' ').unwrap();
    let (parser, rest) = run(case, trial.input);
    let least = (1..=HIGHEST_COST).find(|&cost| is_repairable(case, &parser, &rest, cost, 0));
    let cost = Some(cost.parse().unwrap()).filter(|&cost| cost <= HIGHEST_COST);
    assert_eq!(cost, least, "{trial}");

    let named = |name| (case.tokens().into_iter()).find(|&it| case.grammar.tokens[it].name == name);
    let repaired = Vec::from_iter(repaired.split_whitespace().map(|it| named(it).unwrap()));
    assert_eq!(run(case, &repaired).1, [], "{trial}");
}

#[test]
fn a_repair_is_the_cheapest_and_all_together_make_a_sentence() {
    let cases = Vec::from_iter((0..).filter_map(case).take(GRAMMARS));
    let trials = run_all(cases.iter(), RUN);
    let repaired = Vec::from_iter(trials.iter().filter(|trial| trial.printed != "-"));
    let (some, all) = (repaired.len(), trials.len());
    assert!(some > all / 2, "only {some} of {all} were repaired");
    repaired.into_iter().for_each(check);
}
