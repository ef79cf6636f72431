//! The user's Rust means in a grammar what it would mean in a file of its own.
//!
//! Each grammar in `tests/meaning` ends in a function `check`, which asserts what its parser gives.

use std::fmt::Write;
use std::fs;

use lrgen_codegen::Builder;
use lrgen_test_support::{grammars_in, joined};
use lrgen_tests::scratch::{Scratch, repository, run, succeed};

use super::build_script::run_script;

/// Each is included as a build script's parser. One that is named so is also generated standalone.
#[test]
fn every_grammar_passes_its_check() {
    let scratch = Scratch::new();
    let (mut modules, mut calls) = (String::new(), String::new());
    for path in grammars_in(&repository().join("tests/meaning")) {
        let stem = path.file_stem().unwrap().to_str().unwrap();
        let name = stem.trim_end_matches(".standalone");
        scratch.write(&format!("src/{name}.y"), fs::read(&path).unwrap());
        _ = writeln!(modules, "lrgen_runtime::include_parser!({name});");
        _ = writeln!(calls, "{name}::check();");
        if name != stem {
            let parser = Builder::new().standalone(true).generate(&path).unwrap();
            scratch.write(&format!("{name}_alone.rs"), parser.code());
            _ = writeln!(modules, "mod {name}_alone;");
            _ = writeln!(calls, "{name}_alone::check();");
        }
    }
    let said = run_script(&scratch, "lalr");
    // The one warning shows that lrgen saw the `Span` that follows a `union`.
    assert!(said.contains("`Span` takes the place"), "{said}");
    assert_eq!(said.matches("-->").count(), 1, "{said}");
    let main = format!("#![allow(dead_code)]\n{modules}fn main() {{ {calls} }}");
    scratch.write("main.rs", main);
    let mut rustc = scratch.compiler("rustc", "main.rs");
    rustc.args(["--edition=2024", "-Dwarnings"]);
    succeed(rustc.env("OUT_DIR", scratch.path("out")));
    run(&scratch.path("main"), "");
}

/// These are too long for lrgen to parse as Rust, so it goes by their tokens.
#[test]
fn a_long_action_returns_as_a_short_one_does() {
    let padding = joined(700, " ", |_| "n += 1;".to_owned());
    let grammar = format!(
        "%skip / /\n%%\ns -> i64
           : 'a' {{ let mut n: i64 = \"1\".parse()?; {padding} let f = |x: i64| {{ return x + 1; }}; f(n) }}
           | 'b' {{ let mut n: i64 = \"1\".parse()?; {padding} fn g() -> i64 {{ return 2; }} if n > 0 {{ return g(); }} n }} ;"
    );
    let scratch = Scratch::new();
    let parser = Builder::new().generate_from("g.y", grammar).unwrap();
    scratch.write("g.rs", parser.code());
    let main = r#"mod g; fn main() { print!("{:?}", ["a", "b"].map(g::parse)); }"#;
    assert_eq!(run(&scratch.build(main), ""), "[Ok(702), Ok(2)]");
}

#[test]
fn what_cannot_keep_its_meaning_is_refused_in_the_grammar() {
    for (declarations, action, words) in [
        ("", "YYACCEPT;", "needs a value of type `u8`"),
        ("", "(|| { YYABORT; })(); 1", "cannot leave the action"),
        (
            "%{ macro_rules! both { ($e:expr) => { (|| $e)() + $e } } %}",
            "both!({ return 1 }) + f()?",
            "cannot tell whether a `return`",
        ),
        (
            "%{ macro_rules! leave { () => { return 1 } } %}",
            "f(|| leave!())?; leave!()",
            "cannot tell whether a `return`",
        ),
        ("%generics {T = u8}", "1", "cannot have defaults"),
        ("%generics {T, T}", "1", "declared twice"),
    ] {
        let grammar = format!("{declarations}\n%%\ns -> u8 : 'a' {{ {action} }} ;");
        let error = Builder::new().generate_from("g.y", grammar).unwrap_err();
        let error = error.to_string();
        assert!(
            error.contains(words) && error.contains("--> g.y:"),
            "{error}"
        );
    }
}

#[test]
fn a_derive_that_cannot_work_is_refused_in_the_grammar() {
    for (derives, words) in [
        ("Hash", "cannot be `Hash`, since `f64` is not"),
        ("Debug Clone", "this list of derives"),
    ] {
        let grammar =
            format!("%define api.ast.derive {{{derives}}}\n%token <f64> N\n%%\ns : N #S ;");
        let error = Builder::new().generate_from("g.y", grammar).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
}
