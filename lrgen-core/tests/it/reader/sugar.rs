//! What EBNF, parameterised rules and `%inline` expand to. The values are tested in compiled parsers.

use super::{faults, grammar, is_conflict_free, rules, type_of};

#[test]
fn an_option_is_both_alternatives() {
    assert_eq!(
        rules("%token W N %% s : W? W '=' N ;"),
        ["s: W '=' N", "s: W W '=' N"]
    );
    for body in [
        "(W N)? W N ';'",
        "W? N? W N N",
        "{ a(); } W? W",
        "W? W { b(); } N",
        "N (W? W ';')*",
    ] {
        assert!(
            is_conflict_free(&grammar(&format!("%token W N %% s : {body} ;"))),
            "{body}"
        );
    }
}

#[test]
fn many_options_stay_small_and_the_contested_ones_are_written_out() {
    let options: String = (0..40).map(|n| format!("\"{n}\"? ")).collect();
    let grammar = grammar(&format!("%token W %% s : {options} W? W ;"));
    assert!(grammar.rules.len() < 400, "{}", grammar.rules.len());
    assert!(is_conflict_free(&grammar));
}

#[test]
fn equal_uses_share_a_rule() {
    assert_eq!(
        rules(r#"%token A "a" %% s : A* 'x' | ("a")* 'y' | (A ',')+ 'x' | ( A  ',' )+ 'y' ;"#)[4..],
        [
            "A*: %empty",
            "A*: A* A",
            "(A ',')+: A ','",
            "(A ',')+: (A ',')+ A ','"
        ]
    );
    assert!(is_conflict_free(&grammar(
        "%% s : ('a' { f() }) 'x' | ('a' { f() }) 'y' ;"
    )));
}

#[test]
fn groups_that_differ_only_in_actions_have_different_names() {
    assert_eq!(
        rules("%% s : ('a' { f() }) ('a' { g() }) ;")[0],
        "s: ('a') ('a')#2"
    );
}

#[test]
fn a_parenthesis_that_touches_a_name_opens_arguments() {
    assert_eq!(
        rules("%token A %% s : A ('x' 'y') two(two(A+)) ; two(X) : X X ;"),
        [
            "s: A 'x' 'y' two(two(A+))",
            "A+: A",
            "A+: A+ A",
            "two(A+): A+ A+",
            "two(two(A+)): two(A+) two(A+)"
        ]
    );
}

#[test]
fn a_rule_of_the_users_wins_over_a_built_in() {
    assert_eq!(
        rules("%% s : trailing ; trailing : 'x' ;"),
        ["s: trailing", "trailing: 'x'"]
    );
    assert_eq!(
        rules("%% s : separated('x') ; separated(X) : X ;")[1],
        "separated('x'): 'x'"
    );
}

#[test]
fn types_follow_the_sugar() {
    let grammar = grammar(
        "%token <u8> N <&'input str> S %type <Map<K, V>> map %%
         s : (N ':' S)+ ('-'? N)+ (',' N)+ (',' ';')+ pair(N, S*) pair(';', N) map(S, N)
             trailing(S, ',') <i8>('+' { 1 } | '-' { -1 }) (N '!' | '?' N { $2 + 1 }) ('(' S { $2 }) ;
         pair(K, V) -> (K, Box<V>, KV) : K V { f() } ;
         map(K, V) : K V { f() } ;",
    );
    for (name, expected) in [
        ("(N ':' S)+", "Vec<(u8, &'input str)>"),
        ("('-'? N)+", "Vec<(Option<()>, u8)>"),
        ("(',' N)+", "Vec<u8>"),
        ("(',' ';')+", "Vec<()>"),
        ("pair(N, S*)", "(u8, Box<Vec<&'input str>>, KV)"),
        ("pair(';', N)", "((), Box<u8>, KV)"),
        ("map(S, N)", "Map<&'input str, u8>"),
        ("trailing(S, ',')", "Vec<&'input str>"),
        ("('+' | '-')", "i8"),
        ("(N '!' | '?' N)", "u8"),
        ("('(' S)", "&'input str"),
    ] {
        assert_eq!(type_of(&grammar, name), expected);
    }
}

#[test]
fn alternatives_may_differ_where_no_value_is_lost() {
    grammar("%token <u8> N <i8> I %% s : (N | ';') ('a'* 'b' | 'c'? 'd') <()>(N | I) ;");
}

#[test]
fn precedence_survives_inlining() {
    for body in [
        "e : e op e | 'n' ; %inline op : '+' | '*' ;",
        "e : e ('+' | '*') e | 'n' ;",
        "e : binary('+') | binary('*') | 'n' ; %inline binary(OP) : e OP e ;",
        "e : e op e | 'n' ; op : 'p' %prec '+' | 'm' %prec '*' ; %inline op ;",
        "e : unary('*') | e '+' e | 'n' ; unary(P) : '-' e %prec P ;",
    ] {
        let text = format!("%left '+' 'p' %left '*' 'm' %% {body}");
        assert!(is_conflict_free(&grammar(&text)), "{body}");
    }
    assert!(!is_conflict_free(&grammar(
        "%left '+' '*' %% e : e op e | 'n' ; op : '+' | '*' ;"
    )));
}

#[test]
fn an_inline_rule_stays_where_it_must() {
    assert_eq!(
        rules("%start s a %% s : a ; %inline a : 'a' ;"),
        ["s: 'a'", "a: 'a'", "$accept: a"]
    );
    assert_eq!(
        rules("%% s : a { f($1); } a ; %inline a : 'a' ;"),
        ["$@1: %empty", "s: a $@1 'a'", "a: 'a'"]
    );
    assert_eq!(
        rules("%% s : a ; %inline a : '[' a* ']' ;")[2],
        "a*: a* '[' a* ']'"
    );
}

#[test]
fn each_fault_is_one_error_however_often_it_is_expanded() {
    for (body, code, place) in [
        (
            "s : f('a') f('b') ; f(X) : X { $2 } ;",
            "bad-reference",
            "$2",
        ),
        (
            "s : f('a', 'b') ; f(X) : X ;",
            "argument-count",
            "f('a', 'b')",
        ),
        (
            "s : a a ; %inline a : 'x' a a | 'y' ;",
            "recursive-inline",
            "a",
        ),
        (
            "s : f('a') ; %inline f(X) : X f(X) | X ;",
            "recursive-inline",
            "f(X)",
        ),
        (
            "s : f('a') ; f(X) : X | f((X X)) ;",
            "expansion-limit",
            "f((X X))",
        ),
        (
            "s : f('a') ; f(X) -> X : X | f(X+) ;",
            "expansion-limit",
            "X+",
        ),
        ("s : (('a'?)*)* ('a'?)* ;", "empty-repetition", "('a'?)*"),
        (
            "s : trailing('a'*, ','?) ;",
            "empty-repetition",
            "trailing('a'*, ','?)",
        ),
        (
            "s : f(s) | 'x' ; f(P) : 'a' %prec P ;",
            "expected-token",
            "P",
        ),
    ] {
        assert_eq!(faults(&format!("%% {body}")), [(code, place)], "{body}");
    }
}
