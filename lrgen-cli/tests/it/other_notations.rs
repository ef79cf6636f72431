//! Text that means something else in Rust, in EBNF or to Bison.

use crate::support::{Folder, Json};

#[test]
fn a_view_says_that_it_shows_another_grammar_than_was_meant() {
    for (rules, code) in [
        ("E : E + T | T ; T : x ;", "unquoted-operator"),
        ("E : ( E ) | x ;", "unquoted-operator"),
        ("E : x [ E ] ;", "idle-label"),
    ] {
        let folder = Folder::with(format!("%token x UNUSED\n%%\n{rules}"));
        for command in ["classify", "report", "report --ll1"] {
            let ran = folder.run(&format!("{command} g.y"));
            let said = ran.fails(0, &format!("warning[{code}]"));
            assert_eq!(said.matches("warning[").count(), 1, "{said}");
        }
    }
}

#[test]
fn an_attribute_gets_one_error_and_advice_that_fits() {
    for (grammar, advice) in [
        (
            "%%\n#[derive(Hash)]\ns : 'a' #A ;",
            "`%define api.ast.derive {Hash}`",
        ),
        (
            "%%\ns : t ;\n#[derive(Eq, Ord)] t : 'a' ;",
            "`%define api.ast.derive {Eq, Ord}`",
        ),
        ("#![allow(unused)]\n%%\ns : 'a' ;", "between `%{` and `%}`"),
        (
            "%%\ns : t ;\n#[doc = \"[a]\"]\nt : 'a' ;",
            "between `%{` and `%}`",
        ),
    ] {
        let said = Folder::with(grammar).run("check g.y").fails(1, advice);
        assert_eq!(said.matches("error: ").count(), 1, "{said}");
    }
}

#[test]
fn comments_may_stand_around_a_labels_name() {
    for label in ["[ /* c */ x ]", "[x/* ] */]", " [// é\n x // c\n]"] {
        let grammar = format!(
            "%token <u8> N\n%%\ns -> u8 : N{label} {{ $x }} | t ;\nt -> u8 : N N{label} ;\nx : ;"
        );
        Folder::with(grammar).run("generate g.y").ok();
    }
}

/// Bison has two tokens here, as the page on porting says.
#[test]
fn strings_with_the_same_text_are_one_token() {
    for escaped in [r"\x41", r"\101"] {
        let folder = Folder::with(format!("%%\ns : \"{escaped}\" | \"A\" ;"));
        let report = folder.run("report g.y --format json").json();
        assert_eq!(report["conflicts"]["reduce_reduce"], 1);
    }
}

#[test]
fn braces_that_were_meant_as_a_repetition_get_a_warning() {
    for (rules, advice) in [
        ("l : x { x } ;", "x*"),
        ("l : x { ',' x } ;", "(',' x)*"),
        ("l : '(' { x | l } ')' ;", "(x | l)*"),
        ("l -> u8 : x { x x } ;", "(x x)*"),
    ] {
        let ran = Folder::with(format!("%token x\n%%\n{rules}")).run("classify g.y");
        assert!(ran.fails(0, "warning[idle-action]").contains(advice));
    }
    for rules in ["l -> char : x { 'x' } ;", "l : x { x(); } ;", "l : x { } ;"] {
        let ran = Folder::with(format!("%token x\n%%\n{rules}")).run("classify g.y");
        assert_eq!(ran.fails(0, ""), "");
    }
}
