//! Which nodes a file has.

use lrgen_core::reader::read;
use lrgen_core::source::MAX_FILE_BYTES;
use lrgen_core::syntax::tree::Step;
use lrgen_core::syntax::yacc::{NodeKind, TokenKind};

use super::{items, outline};

fn file(text: &str) -> String {
    outline(read(text).tree.root(), text)
}

#[test]
fn a_file_has_its_sections() {
    assert_eq!(
        file("%{ a %} %% s : ; %% b"),
        "File(Declarations(Code(%{ a %})) %% Rules(Rule(Name(s) : Alternative() ;)) \
         Epilogue(%% Code( b)))"
    );
    assert_eq!(file("%%"), "File(Declarations() %% Rules())");
    assert_eq!(file(" // nothing"), "File!()");
}

#[test]
fn declarations_have_their_parts() {
    let text = r#"%token <u8> A 1 "a" /a/ { 0 } %pop, B
        %mode m { %skip " " %push(m) }
        %fragment d /x/
        %define lr.type ielr
        %%"#;
    assert_eq!(
        items(text, NodeKind::Declarations),
        [
            "Declaration(%token Type(<u8>) DeclaredSymbol(Symbol(A) Value(1) Alias(Symbol(\"a\")) \
             Pattern(/a/ Code({ 0 }) ModeSwitch(%pop))) , DeclaredSymbol(Symbol(B)))",
            "Declaration(%mode Name(m) ModeBlock({ Declaration(%skip \
             Pattern(Symbol(\" \") ModeSwitch(%push ( Name(m) )))) }))",
            "Declaration(%fragment Fragment(Name(d) Pattern(/x/)))",
            "Declaration(%define Name(lr.type) Value(ielr))",
        ]
    );
}

#[test]
fn rules_have_their_parts() {
    let text = "%%
        %inline f(X)[r] -> u8: X[x]+ <u8>{ 1 } %prec A | %empty #None
        s : f('a', (b | c)?) ;";
    assert_eq!(
        items(text, NodeKind::Rules),
        [
            "Rule(%inline Name(f) Parameters(( Name(X) )) Label([r]) Type(-> u8) : \
             Alternative(Repetition(Labelled(Symbol(X) Label([x])) +) \
             Action(Type(<u8>) Code({ 1 })) Clause(%prec Symbol(A))) | \
             Alternative(Clause(%empty) NodeLabel(#None)))",
            "Rule(Name(s) : Alternative(Call(Name(f) ( Symbol('a') , \
             Repetition(Group(( Alternative(Symbol(b)) | Alternative(Symbol(c)) )) ?) ))) ;)",
        ]
    );
}

#[test]
fn a_comment_belongs_to_the_innermost_node_that_surrounds_it() {
    let text = "/*1*/ %% s /*2*/ : a /*3*/ b /*4*/ | c ; /*5*/ t : ; //6\r\n";
    let tree = read(text).tree;
    let (mut open, mut comments) = (Vec::new(), Vec::new());
    for step in tree.root().walk() {
        match step {
            Step::Enter(node) => open.push(node.kind()),
            Step::Leave(_) => _ = open.pop(),
            Step::Token(token) if token.kind == TokenKind::Comment => {
                comments.push((&text[token.span.range()], open[open.len() - 1]));
            }
            Step::Token(_) => {}
        }
    }
    assert_eq!(
        comments,
        [
            ("/*1*/", NodeKind::File),
            ("/*2*/", NodeKind::Rule),
            ("/*3*/", NodeKind::Alternative),
            ("/*4*/", NodeKind::Rule),
            ("/*5*/", NodeKind::Rules),
            ("//6", NodeKind::File),
        ]
    );
}

#[test]
fn a_broken_node_keeps_its_kind_and_what_was_read() {
    assert_eq!(
        items("%token A %push m n %left B 7 %%", NodeKind::Declarations),
        [
            "Declaration!(%token DeclaredSymbol!(Symbol(A) Pattern!(ModeSwitch!(%push))) Error!(m n))",
            "Declaration(%left DeclaredSymbol(Symbol(B) Value(7)))",
        ]
    );
    assert_eq!(
        items("%% 1 2 s : a ! (b t : c", NodeKind::Rules),
        [
            "Error!(1 2)",
            "Rule(Name(s) : Alternative(Symbol(a) Error!(!) Group!(( Alternative(Symbol(b)))))",
            "Rule(Name(t) : Alternative(Symbol(c)))",
        ]
    );
}

#[test]
fn what_follows_a_limit_is_an_error_node() {
    for (text, rest) in [
        (format!("%% s : {} a ;", "(".repeat(129)), 3),
        (format!("{} %% s : a ;", "!".repeat(100)), 11),
        (" ".repeat(MAX_FILE_BYTES + 1), MAX_FILE_BYTES + 1),
    ] {
        let tree = read(&text).tree;
        let last = tree.root().children().last().unwrap();
        assert!(tree.root().is_broken());
        assert_eq!(last.kind(), NodeKind::Error);
        assert_eq!(last.span().range(), text.len() - rest..text.len());
    }
}
