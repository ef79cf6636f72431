//! Grammars that are large but honest.

use std::fmt::Write;

use lrgen_codegen::Builder;
use lrgen_test_support::joined;
use lrgen_tests::scratch::{self, Scratch};

/// Compiles `grammar` as the module `g`, and returns what `main` prints.
fn run(grammar: &str, main: &str) -> String {
    let scratch = Scratch::new();
    let generated = Builder::new().generate_from("g.y", grammar).unwrap();
    scratch.write("g.rs", generated.code());
    let token = "fn token(name: &str) -> (g::Token, std::ops::Range<usize>) { (g::Token::from_name(name).unwrap(), 0..1) }";
    let program = scratch.build(&format!("mod g;\n{token}\nfn main() {{ {main} }}"));
    scratch::run(&program, "")
}

#[test]
fn large_values_in_many_actions_fit_a_threads_stack_in_a_debug_build() {
    let mut grammar = format!("%token {}\n%%\n", joined(200, " ", |n| format!("T{n}")));
    grammar += "s -> [usize; 512] : '.' { [0; 512] } | ";
    grammar += &joined(200, " | ", |n| {
        format!("T{n} s s {{ $2[0] += $3[0] + {n}; $2 }}")
    });
    let main = r#"let parse = || g::parse_tokens(["T7", "'.'", "'.'"].map(token)).unwrap()[0];
        let thread = std::thread::Builder::new().stack_size(512 << 10).spawn(parse);
        print!("{}", thread.unwrap().join().unwrap());"#;
    assert_eq!(run(&grammar, main), "7");
}

/// First so many that each arm is a closure in a debug build, and then a function of its own.
#[test]
fn hundreds_of_actions_with_every_kind_of_parameter() {
    every_kind_of_parameter(250);
    every_kind_of_parameter(700);
}

fn every_kind_of_parameter(actions: usize) {
    let mut grammar = format!("%token {}\n", joined(actions, " ", |n| format!("T{n}")));
    grammar += "%parse-param {names: &'a [&str], seen: impl FnMut(usize), sum: &mut usize, base: usize, out: &mut dyn std::fmt::Write}\n%%\n";
    grammar += "list -> Vec<&'a str> : %empty { Vec::new() } | list item ';' { $1.push($2); $1 }\n";
    grammar += "| list error ';' { yyclearin!(); $1 } ;\nitem -> &'a str : ";
    grammar += &joined(actions, " | ", |n| {
        format!("T{n} {{ seen({n}); *sum += base; names.get({n} / 100).ok_or(\"none\")? }}")
    });
    let main = r#"let (mut seen, mut sum) = (Vec::new(), 0);
        let tokens = ["T5", "';'", "T1", "T1", "';'", "T150", "';'", "T249"].map(token);
        let (value, errors) = g::parse_tokens_recovering(tokens, &["a", "b"], |n| seen.push(n), &mut sum, 2, &mut String::new());
        print!("{value:?} {} {} {seen:?} {sum}", errors.len(), errors[1]);"#;
    assert_eq!(run(&grammar, main), "None 2 0..1: none [5, 1, 150, 249] 8");
}

#[test]
fn a_chain_of_20_000_nonterminals() {
    let mut grammar = String::from("%token A B\n%%\n");
    for n in 0..20_000 {
        _ = writeln!(grammar, "n{n} -> u8 : n{} ;", n + 1);
    }
    grammar += "n20000 -> u8 : A { 1 } | B n0 { $2 + 1 } ;";
    assert_eq!(
        run(
            &grammar,
            r#"print!("{:?}", g::parse_tokens(["B", "B", "A"].map(token)));"#
        ),
        "Ok(3)"
    );
}

#[test]
fn ten_thousand_tokens_and_a_rule_of_a_thousand_symbols() {
    let names = |count, separator| joined(count, separator, |n| format!("T{n}"));
    let grammar = format!(
        "%token {}\n%%\ns -> usize : '!' {} {{ @$.len() }} | any {{ 0 }} ;\nany : {} ;",
        names(10_000, " "),
        names(1000, " "),
        names(10_000, " | ")
    );
    let main = r#"let long = ["'!'".to_owned()].into_iter().chain((0..1000).map(|n| format!("T{n}")));
        print!("{:?} {:?}", g::parse_tokens(long.map(|name| token(&name))), g::parse_tokens([token("T9999")]));
        print!(" {}", g::Parser::new().expected().len());"#;
    assert_eq!(run(&grammar, main), "Ok(1) Ok(0) 10001");
}
