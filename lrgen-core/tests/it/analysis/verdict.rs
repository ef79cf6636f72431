//! `%expect`, the length of the list of conflicts, the lints, and the names of warnings.

use std::collections::BTreeSet;
use std::path::Path;

use lrgen_core::diagnostic::{Diagnostic, has_errors};
use lrgen_core::grammar::Method;
use lrgen_core::warnings::{self, Policy};
use lrgen_test_support::{RandomGrammar, Shape};

use super::{Case, with_code};

/// One shift/reduce conflict, on `E`, and one reduce/reduce conflict, on `X`.
const BOTH: &str = "%token I E A X\n%%\ns : I s | I s E s | a X | b X ; a : A ; b : A | X ;";

fn messages(diagnostics: &[Diagnostic]) -> Vec<&str> {
    diagnostics.iter().map(|it| it.message.as_str()).collect()
}

#[test]
fn expected_counts_must_be_exact() {
    let (shift, reduce) = (
        "shift/reduce conflict on `E`",
        "reduce/reduce conflict on `X`",
    );
    let totals = "the grammar has 1 shift/reduce and 1 reduce/reduce conflicts";
    let wrong =
        |count| format!("the grammar has 1 shift/reduce conflict, but `%expect` says {count}");
    for (declarations, wanted) in [
        ("", vec![shift, reduce, totals]),
        ("%expect 1", vec![reduce]),
        ("%expect-rr 1", vec![shift]),
        ("%expect 1 %expect-rr 1", vec![]),
        ("%expect 0 %expect-rr 1", vec![shift, &wrong(0)]),
        ("%expect 2 %expect-rr 1", vec![&wrong(2)]),
        (
            "%expect 1 %expect-rr 3",
            vec!["the grammar has 1 reduce/reduce conflict, but `%expect-rr` says 3"],
        ),
    ] {
        let case = Case::new(format!("{declarations}\n{BOTH}"));
        let mut errors = case.judge(Method::Lalr);
        errors.retain(Diagnostic::is_error);
        assert_eq!(messages(&errors), wanted, "{declarations}");
        let allowed = case.judge_with(Method::Lalr, |options| options.allow_conflicts = true);
        assert!(!has_errors(&allowed));
        assert_eq!(with_code(&allowed, "conflict").len(), wanted.len());
    }
    assert!(has_errors(
        &Case::new("%expect 1\n%%\ns : 'a' ;").judge(Method::Lalr)
    ));
}

/// The counts are those that Bison 3.8 finds, under `%glr-parser` where there is `%expect-rr`.
#[test]
fn a_rule_is_held_to_its_own_counts() {
    let wrong =
        |owner: &str, found: &str, declared: &str| format!("{owner} has {found}, but {declared}");
    let rule = |found, declared| vec![wrong("this rule", found, declared)];
    for (text, wanted) in [
        ("%expect 4 %% e : e '+' e %expect 2 | e '*' e | 'n'", vec![]),
        (
            "%expect 4 %% e : e '+' e %expect 1 | e '*' e | 'n'",
            rule("2 shift/reduce conflicts", "`%expect` says 1"),
        ),
        (
            "%expect 1 %% s : 'i' s | 'i' s 'e' s %expect 1 | 'a'",
            rule("0 shift/reduce conflicts", "`%expect` says 1"),
        ),
        (
            "%% e : e '+' e %expect 1 | 'n'",
            vec!["shift/reduce conflict on `'+'`".to_owned()],
        ),
        (
            "%expect 1 %% s : 'a' {} %expect 1 'b' | 'a' 'b' 'c'",
            vec![],
        ),
        (
            "%expect 1 %% s : 'a' %expect 2 {} 'b' | 'a' 'b' 'c'",
            vec![wrong(
                "this mid-rule action",
                "1 shift/reduce conflict",
                "`%expect` says 2",
            )],
        ),
        (
            "%expect 1 %% s : 'a' {} 'b' %expect 1 | 'a' 'b' 'c'",
            rule("0 shift/reduce conflicts", "`%expect` says 1"),
        ),
        ("%expect-rr 2 %% s : 'n' %expect-rr 2 | 'n' | 'n'", vec![]),
        (
            "%expect-rr 1 %% s : 'n' %expect 0 | 'n'",
            rule("1 reduce/reduce conflict", "no `%expect-rr`"),
        ),
        ("%expect 4 %% e : e ('+' | '*') e %expect 4 | 'n'", vec![]),
    ] {
        let mut errors = Case::new(text).judge(Method::Lalr);
        errors.retain(Diagnostic::is_error);
        assert_eq!(messages(&errors), wanted, "{text}");
    }
}

#[test]
fn expected_conflicts_are_explained_on_request() {
    let case = Case::new(format!("%expect 1 %expect-rr 1\n{BOTH}"));
    assert!(with_code(&case.judge(Method::Lalr), "expected-conflict").is_empty());
    let all = case.judge_with(Method::Lalr, |options| options.explain_all = true);
    assert_eq!(with_code(&all, "expected-conflict").len(), 2);
    assert!(!has_errors(&all));
}

#[test]
fn a_long_list_of_causes_is_cut() {
    let rules = (0..25).map(|n| {
        format!(
            "s : '{0}' a{n} | '{0}' b{n} ; a{n} : X ; b{n} : X ;\n",
            char::from(b'a' + n)
        )
    });
    let case = Case::new(format!("%token X\n%%\n{}", rules.collect::<String>()));
    let some = case.judge(Method::Lalr);
    assert_eq!(with_code(&some, "conflict").len(), 10 + 1);
    assert!(some.last().unwrap().helps[0].contains("`explain_all`"));
    let all = case.judge_with(Method::Lalr, |options| options.explain_all = true);
    assert_eq!(with_code(&all, "conflict").len(), 25 + 1);
}

#[test]
fn any_table_gets_a_located_verdict() {
    let shape = Shape {
        nonterminals: 2..=4,
        alternatives: 1..=3,
        error_chance: 0.2,
        barren_chance: 0.0,
        ..Shape::default()
    };
    let oddities = [
        "%start n0 n1",
        "%token T0 0",
        "%define lr.keep-unreachable-state",
    ];
    for seed in 0..75 {
        let declarations = format!("%define lr.search-limit 1000\n{}", oddities[seed % 3]);
        let case = Case::new(
            RandomGrammar::new(seed as u64, &shape).text_with(&declarations, |_, _| String::new()),
        );
        let method = Method::ALL[seed % Method::ALL.len()];
        let (diagnostics, table) = (case.judge(method), case.analyse(method).table);
        let is_unfit = !table.conflicts().is_empty() || table.find_loop(&case.grammar).is_some();
        assert_eq!(has_errors(&diagnostics), is_unfit, "{}", case.text);
        for diagnostic in diagnostics {
            assert!(
                diagnostic.labels[0].span.end <= case.text.len(),
                "{}",
                case.text
            );
        }
    }
}

#[test]
fn the_search_limit_is_named_and_can_be_raised() {
    let rules = "%%\ne : e '+' e | 'n' ;";
    let notes = |limit| {
        Case::new(format!("%define lr.search-limit {limit}\n{rules}")).judge(Method::Lalr)[0]
            .notes
            .concat()
    };
    assert!(notes("1").contains("within 1 step; `%define lr.search-limit N`"));
    assert!(notes("1000").contains("the grammar is ambiguous"));
}

#[test]
fn declarations_and_rules_without_effect_are_warned_of() {
    let case = Case::new(
        "%token N SPARE\n%left '+' IDLE\n%left '!'\n%precedence NEG\n%%\n\
         e : e '+' e | '-' e %prec NEG | N '!' | e '+' e '+' '+' | N ;",
    );
    let wanted = [
        "tokens `SPARE` and `IDLE` are never used",
        "the precedence of `'!'` settles no conflict",
        "the parser never reduces `e: e '+' e '+' '+'`",
    ];
    assert_eq!(messages(&case.judge(Method::Lalr)), wanted);
    for name in ["precedence", "dangling_else_prec", "expr"] {
        assert_eq!(Case::textbook(name).judge(Method::Lalr), [], "{name}");
    }
}

#[test]
fn a_policy_drops_or_promotes_warnings_and_leaves_errors() {
    let found = || {
        vec![
            Diagnostic::error("conflict", "a"),
            Diagnostic::warning("conflict", "b"),
            Diagnostic::warning("unused-token", "c"),
        ]
    };
    let (mut policy, mut diagnostics) = (Policy::default(), found());
    policy.deny("unused-token").unwrap();
    policy.allow("warnings").unwrap();
    policy.apply(&mut diagnostics);
    assert_eq!(messages(&diagnostics), ["a", "c"]);
    assert!(diagnostics.iter().all(Diagnostic::is_error));
    assert!(
        policy
            .allow("unused")
            .unwrap_err()
            .to_string()
            .contains("unused-token")
    );
}

/// Adds the name of the code in each `Code::….warning(` beneath `path`, tests and comments aside.
fn warnings_given(path: &Path, names: &mut BTreeSet<String>) {
    if path.is_dir() {
        path.read_dir()
            .unwrap()
            .for_each(|entry| warnings_given(&entry.unwrap().path(), names));
    } else if path.extension().is_some_and(|it| it == "rs") && !path.ends_with("tests.rs") {
        let text = std::fs::read_to_string(path).unwrap();
        let lines = text.lines().take_while(|line| *line != "mod tests {");
        let code: String = lines
            .map(str::trim)
            .filter(|line| !line.starts_with("//"))
            .collect();
        for mention in code.split("Code::").skip(1) {
            let (variant, rest) =
                mention.split_at(mention.find(|c: char| !c.is_alphanumeric()).unwrap());
            if rest.starts_with(".warning(") {
                names.insert(kebab_case(variant));
            }
        }
    }
}

/// `unused-token` for `UnusedToken`.
fn kebab_case(variant: &str) -> String {
    let mut name = String::new();
    for c in variant.chars() {
        if c.is_uppercase() && !name.is_empty() {
            name.push('-');
        }
        name.push(c.to_ascii_lowercase());
    }
    name
}

#[test]
fn the_registry_and_the_manual_name_every_warning() {
    let (root, mut given) = (
        Path::new(env!("CARGO_MANIFEST_DIR")).join(".."),
        BTreeSet::new(),
    );
    for package in ["lrgen-core", "lrgen-codegen", "lrgen-cli"] {
        warnings_given(&root.join(package).join("src"), &mut given);
    }
    let listed: Vec<&str> = warnings::ALL.iter().map(|warning| warning.name).collect();
    assert_eq!(
        listed,
        Vec::from_iter(given),
        "`warnings::ALL` must list them all, in order"
    );
    let manual = std::fs::read_to_string(root.join("docs/conflicts.md")).unwrap();
    for warning in warnings::ALL {
        let row = format!("| `{}` | {} |", warning.name, warning.description);
        assert!(
            manual.contains(&row),
            "docs/conflicts.md lacks the row {row}"
        );
    }
}
