//! Properties of the pipeline as a whole.

use lrgen_core::source::Sources;

use super::{Pipeline, Request};

/// Each kind of Rust that a grammar can hold, over several lines.
const GRAMMAR: &str = r#"%{
/// A doc comment.
/** Another,
  over two lines. */
fn raw() -> &'static str { r"one

  two" }
%}
%parse-param {first: u8,
    second: &mut Vec<u8>}
%token <Box<
    str>> WORD /[a-z]+/ {
        "broken \
         line".into()
    }
%%
start -> Vec< // The words.
    Box<str>>
    : WORD {
        if first > 0 { YYERROR; }
        let text = "a
            b";
        if text.is_empty() { return Vec::new(); }
        vec![$1]
    }
    ;
%%
const LAST: &str = "x
y";
"#;

#[test]
fn a_grammar_with_crlf_gives_the_same_parser() {
    let generate = |text: &str| {
        let pipeline = Pipeline::new(Sources::from_text("g.y", text), Request::default());
        let generation = pipeline.generate();
        assert_eq!(generation.diagnostics, []);
        generation.code.unwrap()
    };
    let code = generate(GRAMMAR);
    assert!(code.contains("r\"one\n\n  two\" } // g.y:7\n"));
    assert!(code.contains("let text = \"a\n            b\"; // g.y:22\n"));
    assert_eq!(generate(&GRAMMAR.replace('\n', "\r\n")), code);
}
