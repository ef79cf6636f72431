//! Faults that other generators have shipped.

use lrgen_core::check::Analysis;
use lrgen_core::grammar::Method;
use lrgen_core::interpreter::Interpreter;
use lrgen_core::reader::read;

use super::{Case, with_code};

/// The position of the token that is refused, and what was expected in its place.
fn failure(case: &Case, analysis: &Analysis, input: &str) -> Option<(usize, String)> {
    let position = case.run(analysis, input).error?;
    let mut parser = Interpreter::new(&case.grammar, &analysis.table);
    assert!(
        case.tokens(input)[..position]
            .iter()
            .all(|&token| parser.feed(token, |_| {}))
    );
    Some((position, case.names(parser.expected())))
}

/// The left sides of the rules that an accepted input reduces.
fn reduced(case: &Case, analysis: &Analysis, input: &str) -> String {
    let (run, grammar) = (case.run(analysis, input), &case.grammar);
    assert_eq!(run.error, None, "{input}");
    let names = run
        .reductions
        .iter()
        .map(|&rule| grammar.nonterminals[grammar.rules[rule].lhs].name.as_str());
    names.collect::<Vec<_>>().join(" ")
}

#[test]
fn nonassoc_errors_survive_and_are_never_expected() {
    let two = Case::new("%token N\n%nonassoc '~'\n%left '+'\n%%\ne : e '~' e | e '+' e | N ;");
    let one = Case::new("%token N\n%nonassoc '~'\n%%\ne : e '~' e | N ;");
    for &method in Method::ALL {
        let analysis = two.analyse(method);
        for (input, position) in [("N ~ N ~ N", 3), ("N ~ N + N ~ N", 5), ("N ~ N N", 3)] {
            assert_eq!(
                failure(&two, &analysis, input),
                Some((position, "$end '+'".to_owned()))
            );
        }
        let rules = two.run(&analysis, "N ~ N + N").reductions;
        assert_eq!(
            rules.iter().map(ToString::to_string).collect::<String>(),
            "33321"
        );
        assert_eq!(
            failure(&one, &one.analyse(method), "N ~ N ~ N"),
            Some((3, "$end".to_owned()))
        );
    }
}

#[test]
fn states_split_where_merging_would_change_the_language() {
    let commands = Case::new(
        "%token GET PUT ID\n%%\nscript : %empty | script cmd ';' ;\n\
         cmd : GET key | GET file '!' | PUT key '!' | PUT file ; key : '@' ID ; file : '@' ID ;",
    );
    let dashes = Case::textbook("merge_changes_language");
    assert_eq!(
        commands
            .analyse(Method::Lalr)
            .table
            .conflict_counts()
            .reduce_reduce,
        2
    );
    assert_eq!(
        dashes.run(&dashes.analyse(Method::Lalr), "Q - - ;").error,
        Some(2)
    );
    for method in [Method::Ielr, Method::Canonical] {
        let analysis = commands.analyse(method);
        assert_eq!(analysis.table.conflicts(), []);
        for (input, name) in [
            ("GET @ ID ;", "key"),
            ("PUT @ ID ! ;", "key"),
            ("GET @ ID ! ;", "file"),
            ("PUT @ ID ;", "file"),
        ] {
            assert_eq!(
                reduced(&commands, &analysis, input),
                format!("script {name} cmd script")
            );
        }
        let analysis = dashes.analyse(method);
        let errors = ["Q - - ;", "Q - ;", "P - -", "P - - -"]
            .map(|input| dashes.run(&analysis, input).error);
        assert_eq!(errors, [None, None, None, Some(3)]);
    }
}

#[test]
fn cyclic_grammars_are_refused_with_their_rules() {
    for (text, rule) in [
        (
            "%token X\n%start top\n%%\npad : %empty ; top : seq ; seq : seq pad | X ;",
            "`seq: seq pad`",
        ),
        (
            "%token X Y\n%left X\n%left HIGH\n%%\ns : pad s Y | X ; pad : %empty %prec HIGH ;",
            "`pad: %empty`",
        ),
    ] {
        for &method in Method::ALL {
            let diagnostics =
                Case::new(text).judge_with(method, |options| options.allow_conflicts = true);
            let error = with_code(&diagnostics, "reduction-loop")[0];
            assert!(
                error.is_error() && error.message.contains(rule),
                "{}",
                error.message
            );
        }
    }
    assert_eq!(
        read("%token X\n%%\ns : s X ;").diagnostics[0].code,
        "empty-language"
    );
}

#[test]
fn useless_symbols_leave_the_numbering_alone() {
    let case = Case::new(
        "%token U1 U2 A U3 B\n%%\n\
         s : first | stuck ; orphan : U2 last ; stuck : U3 stuck ; first : A last ; last : B ;",
    );
    assert_eq!(
        case.grammar
            .rules
            .iter()
            .filter(|rule| rule.useless)
            .count(),
        3
    );
    for &method in Method::ALL {
        let analysis = case.analyse(method);
        assert_eq!(reduced(&case, &analysis, "A B"), "last first s");
        assert_eq!(failure(&case, &analysis, "U3"), Some((0, "A".to_owned())));
        assert_eq!(failure(&case, &analysis, "A U2"), Some((1, "B".to_owned())));
    }
}

#[test]
fn the_earlier_rule_wins_a_reduce_reduce_conflict() {
    let case =
        Case::new("%token Z Y X W V\n%%\ns : a | b | c ; a : Z | Y ; b : Y | X ; c : X | W | V ;");
    let analysis = case.analyse(Method::Lalr);
    assert_eq!(analysis.table.conflict_counts().reduce_reduce, 2);
    assert_eq!(
        ["Y", "X"].map(|input| reduced(&case, &analysis, input)),
        ["a s", "b s"]
    );
}
