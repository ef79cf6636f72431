//! Grammars written for other generators.

use lrgen_core::grammar::Language;
use lrgen_core::reader::read;

use super::{grammar, rules};

fn language(text: &str) -> &'static str {
    match grammar(text).settings.language {
        Language::Foreign(name, _) => name,
        Language::Rust => "Rust",
        _ => "undecided",
    }
}

#[test]
fn an_action_ends_where_its_language_says() {
    const C: &str = "%{\n#include <a.h>\n#error don't\n%}";
    const GO: &str = "%{\npackage main\n%}";
    for (prologue, code) in [
        (C, "/* a /* b */ c('}', \"}\\\"\", 'ab}');"),
        (C, "f(1'000'000, '{', 0xFF'FF, u8'}');"),
        (C, r#"s = R"x(})" })x" LR"(\)";"#),
        (C, "// joined \\\n }\n /\\\n* } *\\\n/"),
        (C, "if (a) <% b; } else { c; %>"),
        ("", "/* no /* nesting */ $$ = 1;"),
        (GO, "s := `}\\` // not joined \\\n"),
        (
            "%language \"Java\"",
            "@Override String s = \"\"\"\n \"}\n\"\"\";",
        ),
        ("%language \"D\"", r#"/+ /+ +/ } +/ f(r"\", `}`);"#),
    ] {
        let grammar = grammar(&format!("{prologue}\n%%\ns : 'a' {{{code}}} | 'b' ;"));
        assert_eq!(grammar.actions.first().unwrap().code.text, code);
        assert_eq!(grammar.rules.len(), 3);
    }
}

#[test]
fn the_language_is_told_from_evidence() {
    for (expected, declarations, code) in [
        ("undecided", "", "$$ = $1 + $1;"),
        ("undecided", "%token <Node> A", "node(NULL, $1)"),
        ("undecided", "", "f(\"#include <a>\"); /* int x = p->y; */"),
        ("Rust", "%token <f64> A", "$$ = $1;"),
        ("Rust", "%token <f64> A", "lett x = 1;"),
        (
            "Rust",
            "%union { int: i64, double: f64 } %token <int> A",
            "",
        ),
        ("Rust", "%parse-param {n: &mut Counter}", ""),
        (
            "Rust",
            "%{ use std::string::String; %}",
            "let (new, int) = (1, 2); new * int",
        ),
        (
            "Rust",
            "",
            "let c = cpp! { int x = p->y; x++; printf(\"\"); };",
        ),
        (
            "Rust",
            "",
            "let f = |x| -> u8 { x }; unsafe { libc::printf(s) }",
        ),
        ("Rust", "", "Box::new($1)"),
        (
            "Rust",
            "%token <u8> A",
            "f(NULL, NULL, NULL, NULL, NULL, NULL, NULL)",
        ),
        ("undecided", "", "$$ = nil; append(NULL, Some(package).x);"),
        ("undecided", "", r##"match $1 { r#"a"# if b => r#if }"##),
        ("C", "", "printf(\"%d\", $1);"),
        ("C", "", "$$ = $1->next;"),
        ("C", "", "struct node *n = (char *) 0;"),
        (
            "C",
            "%union { int i32; char *let; } %token <i32> A",
            "$$ = $1;",
        ),
        ("C", "%token <double> A", "$$ = $1;"),
        ("C", "%parse-param {int *count}", ""),
        (
            "C",
            "%{\n#include <a.h>\n%}",
            "u32 fn = !(let); use(Some(fn));",
        ),
        ("C++", "%define api.value.type variant", ""),
        ("C++", "%token <std::string> A", ""),
        ("C++", "", "$$ = new Node($1);"),
        ("C++", "%skeleton \"lalr1.cc\"", ""),
        ("Go", "%{\npackage calc\n%} %union { n int }", "x := $1"),
        ("Java", "%{\nimport java.io.*;\n%}", ""),
        ("D", "%code imports { import std.stdio; }", "to!(int)($1);"),
    ] {
        let text = format!("{declarations}\n%%\ns : 'a' {{ {code} }} ;");
        assert_eq!(language(&text), expected, "{text}");
    }
}

#[test]
fn every_directive_of_bison_is_read() {
    let text = r#"
        %require "3.8" %language "c" %skeleton "glr.c" %header %header "a.h" %defines %defines "a.h"
        %output "a.c" %output = "a.c" %file-prefix "a" %file-prefix="a" %name-prefix "a" %name_prefix="a"
        %debug %locations %verbose %yacc %no-lines %no_lines %token-table %token_table %pure-parser
        %pure_parser %error-verbose %error_verbose %fixed-output_files %default-prec %no_default_prec
        %glr-parser %nondeterministic-parser %expect 0 %expect_rr 0 ;
        %define api.pure %define api.push-pull both %define api.prefix {a} %define api.location.file "a"
        %define parser_class_name {a} %define "parse.error" "verbose"
        %code {} %code top {} %code requires {} %code provides {} %union name { int i; };
        %param {int a} %lex-param {int b} {int c} %parse-param {int d} %initial-action { @$.a = 0; }
        %destructor { free($$); } <*> <> <i> A 'a' "b" %printer { p($$); } s;
        %token <i> A 0x101 "b", B %nterm <i> s %type <i> 'a' "b" %precedence C 400
#line 7 "other.y"
        %%
        s : A %dprec 1 %merge <f> | B %?{ ok } t %expect 1 %expect-rr 1 ;
        %token D; %left E; %start s; %code {}; %union { int j; }; %printer {} t;
        t : D E ;"#;
    assert_eq!(rules(text), ["s: A", "$@1: %empty", "s: B $@1 t", "t: D E"]);
    let grammar = grammar(text);
    let rules = Vec::from_iter(grammar.rules.ids());
    let preference = grammar.preference(rules[1]).unwrap();
    assert!(grammar.settings.glr.is_on());
    assert_eq!(preference.dprec.unwrap().value, 1);
    assert_eq!(preference.merge.as_ref().unwrap().text, "f");
    let predicate = grammar.predicate(rules[2]).unwrap();
    assert_eq!(grammar.actions[predicate].code.text, " ok ");
}

#[test]
fn old_spellings_mean_the_same() {
    let summary = |text| {
        let grammar = grammar(text);
        let precedence =
            |it: &lrgen_core::grammar::Token| it.precedence.map(|it| (it.level, it.associativity));
        let tokens: Vec<_> = grammar
            .tokens
            .iter()
            .map(|it| (it.name.clone(), precedence(it)))
            .collect();
        let rule_tokens: Vec<_> = grammar.rules.iter().map(|it| it.precedence_token).collect();
        (rules(text), tokens, rule_tokens, grammar.actions.len())
    };
    let today =
        summary("%token A B %left C %right D %nonassoc E %nonassoc F %% s : A B %prec C { a(); }");
    for old in [
        "%term A %0 B %< C %> D %binary E %2 F %ident \"v1\" %% s : A B %= C = { a(); }",
        r"\term A, B \left C \> D \binary E \2 F \{ \} \\ s : A B \prec C ={ a(); } \\",
        "%TOKEN A B %Left C %RIGHT D %NONASSOC E %NONASSOC F %% %{ %} s : A B %PREC C { a(); }",
    ] {
        assert_eq!(summary(old), today, "{old}");
    }
}

#[test]
fn the_extensions_of_byacc_and_goyacc_are_read() {
    let byacc = "%union { int i; } %token A$B %type <i> t(<i>, <i>) %%
        s : t($0, 1) [ YYVALID; ] { a(); } | A$B [ b(); ] ; t($x, $y) : 'a' { $$ = $x; } ;";
    assert_eq!(rules(byacc), ["s: t", "s: A$B", "t: 'a'"]);
    let goyacc = "%{ package p %} %struct { n int } %token <n> %token A\n%error A '世' : \"no\" %% s : A '世'";
    assert_eq!(rules(goyacc), ["s: A '世'"]);
    let twice = read("%union { int i; } %left 'a' %right 'a' %% s : 'a'");
    assert!(twice.grammar.is_some() && twice.diagnostics.len() == 1);
}
