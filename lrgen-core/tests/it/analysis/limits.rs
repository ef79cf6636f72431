//! What explodes is refused, and what is merely large works.

use lrgen_core::check::Analysis;
use lrgen_core::classify::{Answer, classify};
use lrgen_core::grammar::Method;

use super::{Case, with_code};
use crate::joined;

/// Ukkonen's family: a state must remember which of `size` tokens it has seen.
fn exponential(size: usize, declarations: &str) -> Case {
    let tokens = joined(size, |n| format!(" A{n} B{n}"));
    let rules = joined(size, |n| {
        let others = joined(size, |other| {
            if other == n {
                String::new()
            } else {
                format!(" | A{other} x{n}")
            }
        });
        format!("s : x{n} ; x{n} : B{n}{others} ;\n")
    });
    Case::new(format!("{declarations}\n%token{tokens}\n%%\n{rules}"))
}

#[test]
fn an_exponential_automaton_is_refused() {
    let error = Analysis::new(&exponential(24, "").grammar, None).unwrap_err();
    assert_eq!(
        error.message,
        "the lr0 automaton passes the limit of 250000 LR states"
    );
    assert!(error.helps[0].contains("%define lr.state-limit"));
}

#[test]
fn the_limit_on_states_holds_for_every_method() {
    let case = exponential(6, "%define lr.state-limit 100");
    for &method in Method::ALL {
        assert_eq!(
            Analysis::new(&case.grammar, Some(method)).unwrap_err().code,
            "state-limit"
        );
    }
    assert_eq!(classify(&case.grammar).unwrap_err().code, "state-limit");
    assert!(
        Analysis::new(
            &exponential(6, "%define lr.state-limit 10000").grammar,
            None
        )
        .is_ok()
    );
}

#[test]
fn splitting_counts_against_the_limit() {
    // Each of 30 contexts needs its own copy of the 40 states of `a` and `b`.
    let tokens = joined(30, |n| format!(" P{n} T{n}"));
    let starts = joined(30, |n| {
        format!("s : P{n} a T{n} | P{n} b T{} ;\n", (n + 1) % 30)
    });
    let every = joined(30, |n| {
        format!("s : P{n} c ; c : {} T{n} '!' ;\n", "'x' ".repeat(40))
    });
    let body = "'x' ".repeat(40);
    let rules =
        format!("%left{tokens}\n%%\n{starts}{every}a : {body} %prec T0 ; b : {body} %prec T0 ;");
    assert!(Case::new(&rules).analyse(Method::Ielr).table.rows.len() > 1200);
    let case = Case::new(format!("%define lr.state-limit 600\n{rules}"));
    let error = Analysis::new(&case.grammar, Some(Method::Ielr)).unwrap_err();
    assert_eq!(
        error.message,
        "the ielr automaton passes the limit of 600 LR states"
    );
    assert_eq!(classify(&case.grammar).unwrap()[4].answer, Answer::Unknown);
    let diagnostics = case.judge(Method::Lalr);
    assert!(
        with_code(&diagnostics, "state-limit").is_empty(),
        "advice is only left out"
    );
}

#[test]
fn a_long_chain_works_and_is_explained_briefly() {
    let chain = joined(20_000, |n| format!("n{n} : n{} ;\n", n + 1));
    let case = Case::new(format!("%token X\n%%\ns : n0 | X ;\n{chain}n20000 : X ;"));
    assert_eq!(case.analyse(Method::Ielr).table.rows.len(), 20_004);
    let diagnostics = case.judge(Method::Lalr);
    let notes = with_code(&diagnostics, "conflict")[0].notes.concat();
    assert!(
        notes.contains("s → … → n20000") && notes.len() < 1000,
        "{notes}"
    );
}

#[test]
fn many_tokens_and_a_long_rule_work() {
    let (tokens, alternatives) = (
        joined(10_000, |n| format!(" T{n}")),
        joined(10_000, |n| format!(" | T{n}")),
    );
    let long = " 'x'".repeat(1000);
    let case = Case::new(format!(
        "%token{tokens}\n%%\ns : a | b '!' ; a :{long}{alternatives} ; b :{long} ;"
    ));
    for method in [Method::Ielr, Method::Canonical] {
        let analysis = case.analyse(method);
        assert_eq!(case.run(&analysis, "T9999").error, None);
        assert_eq!(case.run(&analysis, &" x".repeat(1000)).error, None);
    }
    assert_eq!(case.judge(Method::Lalr), []);
}

#[test]
fn a_shortest_text_of_exponential_length_is_left_out() {
    let doubling = joined(80, |n| format!("d{n} : d{0} d{0} ;\n", n + 1));
    let case = Case::new(format!("%%\ns : s '+' s | d0 ;\n{doubling}d80 : 'x' ;"));
    let notes = case.judge(Method::Lalr)[0].notes.concat();
    assert!(notes.contains("is ambiguous") && !notes.contains("whole input"));
}
