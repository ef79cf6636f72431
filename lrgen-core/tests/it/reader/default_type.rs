//! Which symbols `api.value.type` gives a type.

use super::{grammar, type_of};

/// The symbols of `rules` that have the default type, sorted.
fn typed(rules: &str) -> String {
    let grammar = grammar(&format!(
        "%define api.value.type {{T}} %token A B C {rules}"
    ));
    let tokens = grammar.tokens.iter().map(|it| &it.name);
    let all = tokens.chain(grammar.nonterminals.iter().map(|it| &it.name));
    let mut names: Vec<_> = all
        .filter(|it| type_of(&grammar, it) == "T")
        .cloned()
        .collect();
    names.sort();
    names.join(" ")
}

#[test]
fn only_needed_values_get_the_type() {
    for (rules, expected) in [
        ("%% s : A B C ;", ""),
        ("%% s : A B[b] C { f($1, $b, @3) } ;", "A B"),
        ("%% s : a { f($a) } ; a : b C ; b : A | B { 1 } ;", "A a b"),
        ("%% s : A { $$ = 1; } | B ;", "B s"),
        ("%% s[own] : A { $own = 1; } ;", "s"),
        ("%% s : 'a' error YYEOF { f($1, $2, $3) } ;", ""),
        ("%token D \"d\" %% s : \"d\" { f($1) } ;", "D"),
        ("%token <u8> D %% s -> T : A | D { f($1) } ;", "A s"),
        ("%% s -> () : A ;", ""),
        ("%token D /d/ { $$ = 1; } E /e/ {} %% s : D E ;", "D"),
        ("%% s : { $$ = 1; } A { 2 } B {} C { f($3) } ;", "$@1 $@2"),
        ("%% s : <u8>{ $$ = 1; } A { f($1) } ;", ""),
        ("%% s : A* B? separated(C, B) { f($1, $3) } ;", "A C"),
        ("%% s : (A ',' B)+ <()>(C C) { f($1) } ;", "A B"),
        ("%% s : (A { 1 } | B { 2 }) { f($1) } ;", "(A | B)"),
        ("%% s : p(A, B) { f($1) } ; p(X, Y) : X Y ;", "A p(A, B)"),
        (
            "%% s : p(A, B) ; p(X, Y) : q(Y) X ; q(Z) : Z { f($Z); } ;",
            "B",
        ),
        ("%% s : t { f($1) } ; t : A #Leaf ;", ""),
    ] {
        assert_eq!(typed(rules), expected, "{rules}");
    }
}

#[test]
fn bisons_words_and_foreign_types_give_none() {
    for value in ["union", "union-directive", "variant", "{double}"] {
        let text = format!("%define api.value.type {value} %token A %% s : A {{ $$ = $1; }} ;");
        assert_eq!(type_of(&grammar(&text), "A"), "-", "{value}");
    }
}
