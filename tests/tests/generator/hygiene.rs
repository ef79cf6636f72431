//! Generated code is silent and portable, while the user's own stays linted.

use lrgen_codegen::Builder;
use lrgen_test_support::Ran;
use lrgen_tests::scratch::{Scratch, run, succeed};

const GRAMMAR: &str = r#"
%{
extern crate alloc;
use alloc::{vec::Vec,   string::String, boxed::Box};

/// A pair.
#[derive(Debug)]
pub struct Pair<'a>(pub &'a str,   pub u8);
const   NOTHING: Pair<'static> = if true { Pair("", 0) } else { Pair("-", 1) };
%}
%parse-param {log: &mut Vec<String>} {base: u8} {words: &[&str]}
%token <u8> lower_case NEVER_READ
%token <&'input str> WORD
%token <Vec<u8>> BYTES
%token KEYWORD ID
%fallback ID KEYWORD
%start CamelRule pair
%%
CamelRule -> u8 : lower_case NEVER_READ { $1 } | %empty { ACTION }
    | '+' lower_case { $$ = $2; $$ += base; }
    | '-' WORD { $2.parse()? }
    | '*' BYTES { log.clear() } BYTES { $2.extend($4); u8::try_from($2.len() + @$.len() + words.len())? }
    | '/' lower_case+ ID? { if $2.len() > 1 { return 1; } u8::try_from($2.len())? }
    | '(' error ')' { yyerrok!(); log.push(alloc::format!("{}", $2)); 0 }
    | '!' { yyerror!("no") }
    | '=' boxed { $$ = *$2 }
    | '?' flag flag flag flag { u8::from($2 && $3 && $4 && $5) } ;
boxed -> Box<u8> : lower_case { Box::new($1) } ;
flag -> bool : '.' { true } ;
pair -> Pair<'input> : WORD CamelRule { Pair($1, $2) } | ';' { NOTHING } ;
%%
#[must_use] pub fn   epilogue() -> u8 { 1 }
"#;

/// What gives `GRAMMAR` a scanner, beside names that shadow those the scanner's code uses.
const SCANNER: &str = r#"
%{
pub struct Some; pub struct None; pub struct Ok; pub struct Set; pub struct Switch; pub struct From;
%}
%token lower_case /[0-9]+/ { $text.parse()? }
%token NEVER_READ /#/ { 0 }
%token WORD /\p{Alphabetic}+/
%token BYTES /"[^"]*"/
%token KEYWORD "keyword" %push(other)
%mode other { %skip /[^.]+/  %skip "." %pop }
%start"#;

/// Uses the parser as a module file, through `include!`, and standalone.
fn project(grammar: &str, action: &str) -> Scratch {
    let (scratch, text) = (Scratch::new(), grammar.replace("ACTION", action));
    for (name, standalone) in [("linked.rs", false), ("alone.rs", true)] {
        let generated = Builder::new()
            .standalone(standalone)
            .generate_from("lints.y", &text)
            .unwrap();
        generated.write(scratch.path(name)).unwrap();
    }
    scratch.write(
        "lib.rs",
        "#![no_std]\n#![forbid(unsafe_code)]\n\npub mod alone;\npub mod linked;\n",
    );
    let included = "#[allow(dead_code)] mod linked { include!(\"linked.rs\"); }\npub mod alone { include!(\"alone.rs\"); }";
    scratch.write("included.rs", included);
    scratch
}

#[test]
#[ignore = "needs clippy"]
fn the_scaffolding_is_silent_in_every_setting() {
    let scratch = project(GRAMMAR, "0");
    for (root, edition) in [
        ("lib.rs", "2021"),
        ("lib.rs", "2024"),
        ("included.rs", "2021"),
        ("included.rs", "2024"),
    ] {
        succeed(&mut scratch.clippy(root, edition));
    }
}

#[test]
#[ignore = "needs clippy"]
fn a_scanner_is_silent_too() {
    let scratch = project(
        &GRAMMAR.replace("%start", SCANNER),
        "switch_mode!(other); 0",
    );
    succeed(&mut scratch.clippy("lib.rs", "2021"));
    succeed(&mut scratch.clippy("included.rs", "2024"));
}

#[test]
#[ignore = "needs clippy"]
fn a_lint_in_an_action_shows_with_its_line() {
    let scratch = project(GRAMMAR, "return 0;");
    let ran = Ran::of(&mut scratch.clippy("lib.rs", "2024"), "");
    let messages = ran.fails(1, "unneeded `return`");
    assert!(messages.contains("// lints.y:19"), "{messages}");
}

#[track_caller]
fn assert_formatted(scratch: &Scratch) {
    let mut rustfmt = scratch.command("rustfmt");
    let ran = Ran::of(rustfmt.args(["--edition=2024", "--check", "lib.rs"]), "");
    assert_eq!(ran.code, 0, "{}{}", ran.stdout, ran.stderr);
}

#[test]
#[ignore = "needs rustfmt"]
fn rustfmt_leaves_a_generated_file_as_it_is() {
    assert_formatted(&project(GRAMMAR, "0"));
}

#[test]
fn a_standalone_parser_needs_no_crate() {
    let scratch = project(GRAMMAR, "0");
    let main = "#[allow(dead_code)] mod alone; fn main() {
        let tokens = [(alone::Token::Plus, 0..1), (alone::Token::lower_case(2), 1..2)];
        print!(\"{:?}\", alone::parse_tokens_CamelRule(tokens, &mut Vec::new(), 40, &[]));
    }";
    let program = scratch.build_alone(main);
    assert_eq!(run(&program, ""), "Ok(42)");
}

#[test]
#[ignore = "needs clippy and rustfmt"]
fn the_prologue_can_export_a_macro() {
    let text = "%{ #[macro_export] macro_rules!   one { () => {1} } %}\n%%\ns -> u8 : 'a' { crate::one!() } ;";
    let scratch = Scratch::new();
    scratch.write(
        "g.rs",
        Builder::new().generate_from("g.y", text).unwrap().code(),
    );
    scratch.write("lib.rs", "pub mod g;\n");
    succeed(&mut scratch.clippy("lib.rs", "2024"));
    assert_formatted(&scratch);
}

#[test]
fn the_bytes_do_not_depend_on_the_folder_or_the_line_ends() {
    let text = GRAMMAR.replace("ACTION", "0");
    let code = |path, text: &str| {
        Builder::new()
            .generate_from(path, text)
            .unwrap()
            .code()
            .to_owned()
    };
    assert_eq!(
        code("/one/lints.y", &text),
        code("two/lints.y", &text.replace('\n', "\r\n"))
    );
}
