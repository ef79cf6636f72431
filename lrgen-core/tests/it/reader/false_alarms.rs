//! Grammars that look like a common mistake, but are right and must be read.

use lrgen_core::grammar::Language;

use super::{faults, grammar};

#[test]
fn what_is_meant_draws_no_diagnostic() {
    for rules in [
        "s : A+ B | B +A | A * | B ? ;",
        "s : t * \n t : A B",
        "s : (A) | ( B )* | ( A B ) | ( B [b] ) | ( A { f(); } ) ;",
        "s : A[B] | A [b] | B [A] { f(@A); } ;",
        "%token r \"x\" C /c/ D E 0 ; %left E 0 ; s : A B r \"x\" ;",
    ] {
        assert_eq!(faults(&format!("%token A B %% {rules}")), [], "{rules}");
    }
}

#[test]
fn what_bison_reads_is_still_a_grammar() {
    for (text, warning) in [
        ("%token A r\"x\" %% s : A r ;", ("raw-string", "r")),
        ("%token A B %% s : A [ B ] ;", ("idle-label", "[ B ]")),
    ] {
        assert_eq!(faults(text), [warning]);
        assert!(lrgen_core::reader::read(text).grammar.is_some());
    }
}

#[test]
fn only_a_member_without_a_colon_is_foreign() {
    let member = |body| {
        let text = format!("%language \"Rust\" %union {{{body}}} %% s : 'a' ;");
        let span = grammar(&text).settings.foreign_member;
        span.map(|span| text[span.range()].to_owned())
    };
    assert_eq!(member(""), None);
    assert_eq!(
        member("a: Map<u8, u8>, // a, b\n pub b: [u8; 2]\n c: u8; /* c */"),
        None
    );
    assert_eq!(member("a: u8, char *s; int n;").unwrap(), "char *s");
}

#[test]
fn a_type_that_only_lrgen_takes_shows_the_language() {
    for name in ["api.error.type", "api.token.type"] {
        let grammar = grammar(&format!("%define {name} {{Mine}} %% s : 'a' ;"));
        assert_eq!(grammar.settings.language, Language::Rust);
    }
}
