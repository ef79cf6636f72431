//! What would explode is refused, and what is only large is read. Test threads have 2 MiB of stack.

use lrgen_core::reader::{decode, read};
use lrgen_core::source::MAX_FILE_BYTES;

use super::grammar;
use crate::joined;

#[track_caller]
fn assert_refused(text: &str, code: &str) {
    let diagnostics = read(text).diagnostics;
    let errors: Vec<_> = diagnostics.iter().filter(|it| it.is_error()).collect();
    assert!(
        errors.len() == 1 && errors[0].code == code,
        "{text:.80}\n{:.2000}",
        format!("{errors:#?}")
    );
    assert!(errors[0].message.contains("limit"));
}

#[test]
fn nesting_is_bounded_everywhere() {
    for (frame, open, core, close) in [
        ("%% s : 'a' { # }", "(", "1", ")"),
        ("%% s : 'a' { # }", "{", "1", "}"),
        ("%token A /a/ { # } %% s : A", "[", "1", "]"),
        ("%{ const A: u8 = #; %} %% s : 'a'", "(", "1", ")"),
        ("%% s : 'a' %% const A: u8 = #;", "(", "1", ")"),
        ("%token A %insert A { # } %% s : A", "(", "1", ")"),
        ("%token <#> A %% s : A", "Vec<", "u8", ">"),
        ("%token <#> A %% s : A", "&", "u8", ""),
        ("%token <#> A %% s : A", "fn() -> ", "u8", ""),
        ("%% s -> # : 'a'", "[", "u8", "]"),
        ("%% s : { $<#>$ = 1; } 'a'", "Box<", "u8", ">"),
        ("%union { a: # } %% s : 'a'", "Box<", "u8", ">"),
        ("%parse-param { a: # } %% s : 'a'", "Box<", "u8", ">"),
        ("%define api.error.type {#} %% s : 'a'", "Box<", "u8", ">"),
        ("%% s : #", "('b' ", "'a'", ")"),
        ("%% s : #", "('b' ", "'a'", " {})?"),
        ("%% s : # ; f(X) : X", "f(", "'a'", ")"),
    ] {
        let nested = |depth: usize| {
            frame.replace(
                '#',
                &format!("{}{core}{}", open.repeat(depth), close.repeat(depth)),
            )
        };
        grammar(&nested(if close.ends_with('?') { 100 } else { 128 }));
        assert_refused(&nested(129), "nesting-limit");
        assert_refused(&nested(100_000), "nesting-limit");
    }
}

#[test]
fn expansion_is_bounded() {
    let doubling = joined(40, |n| format!("%inline a{n} : a{m} a{m} ;", m = n + 1));
    assert_refused(
        &format!("%% s : a0 ; {doubling} %inline a40 : 'a' ;"),
        "expansion-limit",
    );
    assert_refused(
        &format!("%% s : {} ; %inline a : 'x' | 'y' ;", "a ".repeat(60)),
        "expansion-limit",
    );
    assert_refused(
        "%% s : f('a') ; f(X) : X | f(g(X)) f(h(X)) ; g(X) : X ; h(X) : X ;",
        "expansion-limit",
    );
    let squared = format!("{}N{}", "two(".repeat(60), ")".repeat(60));
    assert_refused(
        &format!("%token <u8> N %% s : {squared} ; two(X) -> (X, X) : X X {{ f() }} ;"),
        "expansion-limit",
    );
    assert_refused(
        &format!("%% s : {} ;", "'a' {} ".repeat(20_000)),
        "expansion-limit",
    );
    let chain = joined(1000, |n| format!("%inline a{n} : a{} ;", n + 1));
    assert_refused(
        &format!("%% s : a0 ; {chain} a1000 : 'a' ;"),
        "nesting-limit",
    );
    assert_refused(
        &format!(
            "%% s : 'a' ; f({} X) : X ;",
            joined(64, |n| format!("P{n},"))
        ),
        "size-limit",
    );
}

#[test]
fn the_size_of_a_file_is_bounded() {
    let text = " ".repeat(MAX_FILE_BYTES + 1);
    assert_refused(&text, "size-limit");
    assert_eq!(decode(text.as_bytes()).unwrap_err().code, "size-limit");
}

#[test]
fn a_flood_of_errors_is_cut_short() {
    let undefined = joined(20_000, |n| format!("a{n} : b{n} ;"));
    for text in [
        format!("%% {undefined}"),
        "!".repeat(100_000),
        format!("%% {}", "a ->(".repeat(20_000)),
    ] {
        let diagnostics = read(&text).diagnostics;
        assert!(diagnostics.len() <= 100, "{}", diagnostics.len());
    }
}

#[test]
fn no_opener_makes_the_reader_search_the_file_again() {
    let quotes = r"\' ".repeat(100_000);
    grammar(&format!("%union {{ int i; }} %% s : {{ {quotes}\n }}"));
    let parentheses = "(".repeat(100_000);
    assert_refused(
        &format!("%union {{ int i; }} %type <i> s(<i>) %% s : {parentheses}"),
        "nesting-limit",
    );
}

#[test]
fn large_honest_grammars_are_read() {
    let chain = joined(20_000, |n| format!("a{n} : a{} ;\n", n + 1));
    assert_eq!(
        grammar(&format!("%%\n{chain}a20000 : 'a'? ;")).rules.len(),
        20_003
    );
    let tokens = joined(10_000, |n| format!("%token <u8> T{n} \"t{n}\"\n"));
    let choice = joined(10_000, |n| format!("T{n} | "));
    assert_eq!(
        grammar(&format!("{tokens}%skip / /\n%%\ns : ({choice} T0 ';')+ ;"))
            .tokens
            .len(),
        10_003
    );
    let long = joined(1_000, |n| format!("'a'[x{n}] {{ f($x{n}); }} "));
    assert_eq!(grammar(&format!("%%\ns : {long};")).actions.len(), 1_000);
}
