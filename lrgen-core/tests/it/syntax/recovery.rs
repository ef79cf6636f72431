//! What is never closed hides no later error, and invents none.

use lrgen_core::reader::read;
use lrgen_core::syntax::yacc::NodeKind;

use super::items;

/// The code of each diagnostic, with the text that it points at.
fn faults(text: &str) -> Vec<(&'static str, &str)> {
    let diagnostics = read(text).diagnostics.into_iter();
    let faults = diagnostics.map(|it| (it.code, &text[it.labels[0].span.range()]));
    faults.collect()
}

#[test]
fn an_error_after_unclosed_text_is_found() {
    for (start, opener) in [
        ("%%\ns : 'a' { f(\nt : ", "{"),
        ("%%\ns : 'a' { f(\nt\n  : ", "{"),
        ("%%\ns : 'a' { f(\nt -> u8 : ", "{"),
        ("%%\ns : 'a' { f(\n%inline t : ", "{"),
        ("%%\ns : 'a' { f(\n  | ", "{"),
        ("%%\ns : ('a' { f(\nt : ", "{"),
        ("%%\ns : <u8>{ f(\nt : ", "{"),
        ("%%\n    s : 'a' { f(\n    t : ", "{"),
        ("%%\ns : 'a' { f(\"a) } ;\nt : ", "\""),
        ("%%\ns : 'a' { /* /* */ let mut x = 1; } ;\nt : ", "/*"),
        ("%%\ns : 'a' /* note\nt : ", "/*"),
        ("%{ use a::b;\n%token A\n%%\ns : A ", "%{"),
        ("%{\nuse a::b; \"\n%}\n%%\ns : ", "\""),
        ("%code { use a::b;\n%%\ns : ", "{"),
        ("%define lr.type { ielr\n%%\ns : ", "{"),
        (
            "%mode initial {\n%token A /a/ { \" }\n}\n%start s\n%%\ns : A ",
            "\"",
        ),
    ] {
        let text = format!("{start}oops ;\n");
        let expected = [("unclosed", opener), ("undefined-symbol", "oops")];
        assert_eq!(faults(&text), expected, "{text}");
    }
}

#[test]
fn code_that_resembles_grammar_is_not_taken_for_it() {
    let text = "%%
s : t { let p = Point {
      x: 1,
      y: n
      % 2 };
std::mem::drop(p);
      match p {
      | A => a
 || b,
      }
  ;
t : 'a' ;
";
    assert_eq!(faults(text), [("unclosed", "{")]);
    let rules = items(text, NodeKind::Rules);
    assert_eq!(rules[1..], ["Rule(Name(t) : Alternative(Symbol('a')) ;)"]);
}

#[test]
fn a_rule_inside_unclosed_text_is_not_called_undefined() {
    let text = "%%\ns : t u ;\nt : 'a' { f( ; u : 'b' ;\n";
    assert_eq!(faults(text), [("unclosed", "{")]);
}

#[test]
fn a_rule_used_inside_unclosed_text_is_not_called_unused() {
    let text = "%%\ns : { two('a')\ntwo(X) : X X ;\n";
    assert_eq!(faults(text), [("unclosed", "{")]);
}

#[test]
fn each_unclosed_brace_is_reported_up_to_a_limit() {
    let count = |rules: usize| {
        let text = format!("%%\n{}", "s : 'a' {\n".repeat(rules));
        let faults = faults(&text);
        assert!(faults.iter().all(|&it| it == ("unclosed", "{")));
        faults.len()
    };
    assert_eq!([3, 10, 50_000].map(count), [3, 10, 10]);
    let diagnostics = read(&format!("%%\n{}", "s : 'a' {\n".repeat(11))).diagnostics;
    assert!(diagnostics[8].notes.is_empty());
    assert!(diagnostics[9].notes[0].contains("the limit of 10"));
}
