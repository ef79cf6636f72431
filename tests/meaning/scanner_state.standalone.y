// Parameters of every kind and variables, shared by patterns and rules.

%{
use std::collections::HashSet;

fn shadowed() -> usize { 7 }
%}

%generics {T: Default}
%parse-param {names: &mut Vec<String>, mut_count: impl FnMut(&str), scale: Option<&i64>}
%parse-param {input: &str, shadowed: u8, bound: u8, span: &T}
%var {types: HashSet<&str>, declared: u32 = 0 /* in this input */}

%token TYPE
%token <&'input str> NAME /[a-z]+/ {
    mut_count($text);
    if types.contains($text) { return_token!(Token::TYPE); }
    $text
}
%token <usize> LABEL /[A-Z]+/ { names.push(format!("{input}{}", $text)); names.len() }
%token <i64> NUM /[0-9]+/ { let bound: i64 = $text.parse()?; bound * scale.unwrap_or(&1) + shadowed() as i64 }
%token END "END"
%fallback LABEL END
%skip " "

%%
all -> (u32, i64) : item* { let _ = (span, bound); (*declared, $1.iter().sum()) } ;
item -> i64
    : "typedef" NAME { types.insert($2); names.push($2.to_owned()); } ';' { 0 }
    | TYPE NAME ';' { *declared += 1; 0 }
    | LABEL { $1 as i64 }
    | '.' END { 0 }
    | NUM
    ;
%%

pub fn check() {
    let (mut names, mut seen) = (Vec::new(), 0);
    let mut parser = Parser::<()>::new();
    let text = "typedef t; t x; t y; A END 2 .END";
    for _ in 0..2 {
        names.clear();
        let value = parser.parse(text, &mut names, |_| seen += 1, Some(&10), "$", 0, 0, &());
        assert_eq!(value.unwrap(), (2, 2 + 3 + 27));
        assert_eq!(names, ["t", "$A", "$END"]);
    }
    assert_eq!(seen, 10);

    // `scan` takes only what a pattern uses, and no rule declares `t` a type.
    let kinds = scan::<()>("typedef t; t B", &mut names, |_| (), None, "#").map(|it| it.unwrap().0.name());
    assert_eq!(kinds.filter(|&it| it == "NAME").count(), 2);
    assert_eq!(names[3], "#B");

    // Variables last from one push to the next, and a pushed keyword falls back through the action.
    for (expected, tokens) in [(1, vec![Token::TYPE, Token::NAME("x"), Token::Semicolon]), (0, vec![Token::END])] {
        for token in tokens {
            parser.push(token, 0..1, &mut names, |_| (), None, "!", 0, 0, &()).unwrap();
        }
        assert_eq!(parser.finish(&mut names, |_| (), None, "!", 0, 0, &()).unwrap().0, expected);
    }
    parse_tokens([(Token::END, 0..3)], &mut names, |_| (), None, "?", 0, 0, &()).unwrap();
    assert_eq!(names[4..], ["!END", "?END"]);
}
