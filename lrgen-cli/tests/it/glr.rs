//! `lrgen parse --glr`.

use lrgen_test_support::{RandomGrammar, Shape, joined};

use crate::support::Folder;

const SUMS: &str = "%token N\n%%\ne : e '+' e | N ;";

fn sum(operands: usize) -> String {
    joined(operands, " + ", |_| "N".to_owned())
}

#[test]
fn the_count_and_the_list_of_trees_are_those_of_a_chart() {
    let shape = Shape {
        tokens: 1..=2,
        nonterminals: 1..=3,
        length: 1..=3,
        precedence_chance: 0.0,
        prec_chance: 0.0,
        barren_chance: 0.0,
        ..Shape::default()
    };
    let mut ambiguous = 0;
    for seed in 0..120 {
        let (grammar, random) = (
            RandomGrammar::new(seed, &shape),
            &mut fastrand::Rng::with_seed(seed),
        );
        let folder = Folder::with(grammar.to_string());
        let input = Vec::from_iter(
            (0..random.usize(..6)).map(|_| &**random.choice(&grammar.tokens).unwrap()),
        );
        let (count, input) = (grammar.count_trees(&input), input.join(" "));
        let ran = folder.feed("parse g.y --glr --show count", &input);
        let expected = count.map_or("infinite".to_owned(), |it| it.to_string());
        assert_eq!(
            (ran.stdout.trim(), ran.code),
            (&*expected, i32::from(count == Some(0))),
            "{input}\n{grammar}"
        );
        if let Some(count @ 2..1_000) = count {
            let trees = folder
                .feed("parse g.y --all --show reductions", &input)
                .ok();
            let distinct = std::collections::BTreeSet::from_iter(trees.trim().split("\n\n"));
            assert_eq!(
                (trees.split("\n\n").count(), distinct.len()),
                (count as usize, count as usize),
                "{input}\n{grammar}"
            );
            ambiguous += 1;
        }
    }
    assert!(ambiguous > 5, "{ambiguous}");
}

#[test]
fn a_count_may_pass_any_machine_word_and_a_list_stops_at_its_limit() {
    let folder = Folder::with(SUMS);
    assert_eq!(
        folder.feed("parse g.y --glr --show count", sum(51)).ok(),
        "1978261657756160653623774456\n"
    );
    let ran = folder.feed("parse g.y --glr --all --show reductions", sum(10));
    assert!(
        ran.stderr.contains("their number is 4862") && ran.stdout.split("\n\n").count() == 1_000
    );
}

#[test]
fn an_ambiguity_is_an_error_unless_it_is_settled_or_drawn() {
    let folder = Folder::with(SUMS);
    folder
        .feed("parse g.y --glr", sum(3))
        .fails(1, "over [N + N] [+] [N]");
    assert_eq!(
        folder
            .feed("parse g.y --glr --format dot", sum(3))
            .ok()
            .matches("shape=point")
            .count(),
        2
    );
    let settled = Folder::with("%glr-parser %% s : a %dprec 1 | b %dprec 2 ; a : 'x' ; b : 'x' ;");
    assert_eq!(
        settled.feed("parse g.y --show reductions", "x").ok().trim(),
        "4\n2"
    );
    assert_eq!(settled.feed("parse g.y --show count", "x").ok(), "2\n");
    let left = Folder::with(format!("%left '+' {SUMS}"));
    assert_eq!(
        left.feed("parse g.y --glr --show count", sum(5)).ok(),
        "1\n"
    );
}

#[test]
fn a_conflict_that_needs_more_lookahead_mentions_glr() {
    let folder = Folder::with("%% s : a 'x' 'y' | b 'x' 'z' ; a : 'n' ; b : 'n' ;");
    folder.run("check g.y").fails(1, "with `%glr-parser`");
}
