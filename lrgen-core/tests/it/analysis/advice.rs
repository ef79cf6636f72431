//! Takes each piece of advice, and sees that it does what it says.

use std::fs;

use lrgen_core::diagnostic::{Detail, Diagnostic};
use lrgen_core::grammar::Method;
use lrgen_core::interpreter::Interpreter;
use lrgen_test_support::{Shape, corpus};

use super::{Case, brute_force, with_code};

const LOST: &str = "merging-changes-language";

fn edited(case: &Case, diagnostic: &Diagnostic) -> Case {
    let (mut text, mut edits) = (case.text.clone(), diagnostic.suggestions.clone());
    edits.sort_by_key(|edit| edit.span);
    edits
        .iter()
        .rev()
        .for_each(|edit| text.replace_range(edit.span.range(), &edit.replacement));
    Case::new(text)
}

fn conflicts(case: &Case) -> usize {
    let analysis = lrgen_core::check::Analysis::new(&case.grammar, None).unwrap();
    analysis.table.conflicts().len()
}

/// Takes the first advice, which must leave no conflict, and holds the result against `after`.
fn assert_mends(before: &str, after: &str) {
    let case = Case::new(format!("%token N IF THEN ELSE\n{before}"));
    let mended = edited(&case, with_code(&case.judge(Method::Lalr), "conflict")[0]);
    assert_eq!(mended.text, format!("%token N IF THEN ELSE\n{after}"));
    assert_eq!(conflicts(&mended), 0);
}

#[test]
fn operators_get_their_usual_precedence() {
    let rules = "%%\ne : e '^' e | e '*' e | e '+' e | e '-' e | e '[' e ']' | IF e THEN e | '-' e";
    let levels = "%precedence THEN\n%left '+' '-'\n%left '*'\n%precedence UNARY\n%right '^'\n%precedence '['\n";
    assert_mends(
        &format!("{rules} | N ;"),
        &format!("{levels}{rules} %prec UNARY | N ;"),
    );
}

#[test]
fn operators_are_found_behind_rules_of_one_symbol_and_inlining() {
    for rules in [
        "%%\ne : sum | product | N ; sum : e '+' e ; product : e '*' e ;",
        "%%\ne : e op e | N ;\n%inline op : '*' | '+' ;",
    ] {
        assert_mends(rules, &format!("%left '+'\n%left '*'\n{rules}"));
    }
}

#[test]
fn a_familiar_conflict_gets_its_own_hint() {
    for (rules, wanted) in [
        ("e : e op e | 'n' ; op : '+' ;", "the tokens inside `op`"),
        ("e : e e | 'n' ;", "make `e` a list"),
        ("s : 'a' { } 'b' 'c' | 'a' 'b' 'd' ;", "a mid-rule action"),
        ("s : separated('n', ',') ','? ';' ;", "`trailing(X, SEP)`"),
        (
            "s : 'a'* 'b' 'c' | 'b' 'd' ;",
            "one alternative without `'a'*`",
        ),
        (
            "s : o 'b' 'c' | 'b' 'd' ; o : %empty | 'o' ;",
            "the alternatives of `o`",
        ),
    ] {
        let diagnostics = Case::new(format!("%%\n{rules}")).judge(Method::Lalr);
        let error = with_code(&diagnostics, "conflict")[0];
        assert!(
            error.helps[0].contains(wanted),
            "{rules}: {}",
            error.helps[0]
        );
        assert!(
            !format!("{error:?}").contains("$@"),
            "no invented name shows"
        );
    }
}

#[test]
fn a_new_operator_takes_its_place_among_the_old() {
    let rules = "%%\ne : e '+' e | e '*' e | e '%' e | e '<' e | N ;";
    assert_mends(
        &format!("%left '+'\n%left '*'\n{rules}"),
        &format!("%left '<'\n%left '+'\n%left '%' '*'\n{rules}"),
    );
    assert_mends(
        "%precedence '+'\n%%\ne : e '+' e | N ;",
        "%left '+'\n%%\ne : e '+' e | N ;",
    );
}

#[test]
fn a_dangling_else_is_shifted() {
    let rules = "%%\ns : IF N THEN s | IF N THEN s ELSE s | N ;";
    assert_mends(
        rules,
        &format!("%precedence THEN\n%precedence ELSE\n{rules}"),
    );
    assert_mends(
        &format!("%left ELSE\n{rules}"),
        &format!("%precedence THEN\n%left ELSE\n{rules}"),
    );
    assert_mends(
        "%%\ns : IF s tail | N ; tail : %empty { } | ELSE s ;",
        "%precedence NO_ELSE\n%precedence ELSE\n%%\ns : IF s tail | N ; tail : %empty %prec NO_ELSE { } | ELSE s ;",
    );
}

#[test]
fn a_stronger_method_is_advised_only_where_it_helps() {
    for (name, method, wanted) in [
        ("not_lalr", Method::Lalr, Some(Method::Ielr)),
        ("not_lalr", Method::Slr, Some(Method::Ielr)),
        ("assign", Method::Slr, Some(Method::Lalr)),
        ("expr", Method::Lr0, Some(Method::Slr)),
        ("call_or_index", Method::Lalr, None),
        ("palindrome", Method::Lalr, None),
    ] {
        let diagnostics = Case::textbook(name).judge(method);
        let mut details = with_code(&diagnostics, "conflict")[0].details.iter();
        let advice = details.find_map(|(_, detail)| match *detail {
            Detail::BetterMethod(better, _) => Some(better),
            _ => None,
        });
        assert_eq!(advice, wanted, "{name} under {method}");
    }
}

#[test]
fn every_suggestion_removes_conflicts() {
    let mut taken = 0;
    let shape = Shape {
        nonterminals: 1..=3,
        length: 1..=3,
        precedence_chance: 0.3,
        ..Shape::default()
    };
    for case in Case::random(250, shape) {
        let case = Case::new(format!("%define lr.search-limit 1000\n{}", case.text));
        let diagnostics = case.judge_with(Method::Lalr, |it| it.compare_languages = false);
        for diagnostic in with_code(&diagnostics, "conflict")
            .into_iter()
            .filter(|it| !it.suggestions.is_empty())
        {
            let mended = edited(&case, diagnostic);
            let is_mended = match mended.grammar.settings.defines.lr_type.map(|it| it.value) {
                Some(method) => {
                    (mended.judge(method).iter()).all(|it| it.message != diagnostic.message)
                }
                None => conflicts(&mended) < conflicts(&case),
            };
            assert!(is_mended, "{}", mended.text);
            taken += 1;
        }
    }
    assert!(taken > 30, "only {taken} suggestions were made");
}

#[test]
fn merging_is_blamed_for_the_sentence_that_it_loses() {
    let case = Case::textbook("merge_changes_language");
    let diagnostics = case.judge(Method::Lalr);
    let warning = with_code(&diagnostics, LOST)[0];
    assert_eq!(
        warning.message,
        "the lalr parser rejects `Q '-' '-' ';'`, which canonical LR(1) accepts"
    );
    assert_eq!(
        edited(&case, warning)
            .grammar
            .settings
            .defines
            .lr_type
            .map(|it| it.value),
        Some(Method::Ielr)
    );
    assert_eq!(case.judge(Method::Ielr), []);
    let unasked = case.judge_with(Method::Lalr, |options| options.compare_languages = false);
    assert!(with_code(&unasked, LOST).is_empty());
}

#[test]
fn a_lost_sentence_is_reported_exactly_when_there_is_one() {
    let mut warnings = 0;
    let shape = Shape {
        tokens: 2..=3,
        nonterminals: 2..=3,
        alternatives: 2..=3,
        precedence_chance: 1.0,
        ..Shape::default()
    };
    for case in Case::random(600, shape) {
        let (grammar, lalr) = (&case.grammar, case.analyse(Method::Lalr));
        if !lalr.table.conflicts().is_empty() {
            continue;
        }
        let tables = [lalr.table, case.analyse(Method::Canonical).table];
        if tables
            .iter()
            .any(|table| table.find_loop(grammar).is_some())
        {
            continue;
        }
        let is_lost = |input: &[_]| {
            tables
                .each_ref()
                .map(|it| Interpreter::new(grammar, it).run(input).error.is_none())
                == [false, true]
        };
        match with_code(&case.judge(Method::Lalr), LOST).first() {
            Some(warning) => {
                assert!(
                    is_lost(&case.tokens(warning.message.split('`').nth(1).unwrap_or(""))),
                    "{}",
                    case.text
                );
                warnings += 1;
            }
            None => assert!(
                !brute_force::sentences(grammar, 5)
                    .keys()
                    .any(|it| is_lost(it)),
                "{}",
                case.text
            ),
        }
    }
    assert!(warnings > 5, "only {warnings} grammars lost a sentence");
}

fn is_guess(diagnostic: &Diagnostic) -> bool {
    diagnostic.helps.iter().any(|help| help.contains("guess"))
}

#[test]
fn the_place_of_a_logical_operator_beside_a_range_is_a_guess() {
    let case = Case::new("%left \"..\"\n%%\ne : e \"..\" e | e \"||\" e | 'n' ;".to_owned());
    assert!(is_guess(
        with_code(&case.judge(Method::Lalr), "conflict")[0]
    ));
}

/// A real grammar with the first `old` replaced, and its original.
fn damaged(name: &str, old: &str, new: &str) -> [Case; 2] {
    let text = fs::read_to_string(corpus().join(format!("grammars/real/{name}.y"))).unwrap();
    assert!(text.contains(old), "{old}");
    [text.replacen(old, new, 1), text].map(Case::new)
}

#[test]
#[ignore = "needs LRGEN_CORPUS"]
fn a_lost_precedence_is_put_back_where_it_was_or_called_a_guess() {
    for (name, old, new, operator) in [
        ("mruby", "%left '*' '/' '%'", "", "'*'"),
        ("postgres", "%left '+' '-'", "", "'+'"),
        ("php", "%right T_POW", "", "T_POW"),
        (
            "postgres",
            "qual_Op a_expr %prec Op",
            "qual_Op a_expr",
            "Op",
        ),
    ] {
        let [case, original] = damaged(name, old, new);
        let diagnostics = case.judge(Method::Lalr);
        let message = with_code(&diagnostics, "conflict")[0];
        let mended = edited(&case, message);
        assert_eq!(conflicts(&mended), 0, "{old}");
        let looser = |case: &Case| {
            let level = |name: &str| {
                case.grammar.tokens[case.grammar.token_named(name)?]
                    .precedence
                    .map(|it| it.level)
            };
            let others = original
                .grammar
                .tokens
                .iter()
                .filter(|it| it.precedence.is_some());
            Vec::from_iter(
                others
                    .filter(|it| level(&it.name) < level(operator))
                    .map(|it| &it.name),
            )
        };
        let restores = match new {
            "" => looser(&mended) == looser(&original),
            _ => mended.text == original.text,
        };
        let shows_grouping = message.notes.iter().any(|it| it.contains("group as"));
        assert!(
            restores || (is_guess(message) && shows_grouping),
            "{old}: {message:?}"
        );
    }
}

#[test]
#[ignore = "needs LRGEN_CORPUS"]
fn one_alternative_is_blamed_for_thousands_of_conflicts() {
    for (rule, stray) in [("ColId", "%empty"), ("unreserved_keyword", "SELECT")] {
        let head = format!("\n{rule}\n  :");
        let [case, _] = damaged("postgres", &head, &format!("{head} {stray} |"));
        let diagnostics = case.judge(Method::Lalr);
        let first = diagnostics.iter().find(|it| it.is_error()).unwrap();
        let (before, blamed) = case.text.split_at(first.labels[0].span.start);
        assert!(
            before.trim_end().ends_with(&head) && blamed.starts_with(stray),
            "{first:?}"
        );
        assert!(
            !diagnostics
                .iter()
                .flat_map(|it| &it.helps)
                .any(|it| it.contains("%expect"))
        );
    }
}
