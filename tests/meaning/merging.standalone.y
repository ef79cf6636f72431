// `%merge` clones only what two readings share: here the names, and not the trees.

%{
#[derive(Debug, PartialEq)]
pub struct Tree(String);

fn either(first: Tree, second: Tree) -> Tree {
    Tree(format!("{} or {}", first.0, second.0))
}
%}
%glr-parser
%expect-rr 1
%token <&'input str> NAME /[a-z]/
%token <Tree> TREE /T/ { Tree(String::new()) }
%token IF "if"
%fallback NAME IF
%type <Tree> s call cast
%%
s : call %merge <either> | cast %merge <either> | '?' IF { Tree(String::new()) } ;
call : NAME '(' argument ')' { Tree(format!("call {} {:?}", $1, @3)) } ;
cast : NAME '(' argument ')' { Tree(format!("cast {} {:?}", $1, @3)) } ;
argument : NAME | TREE ;
%%

pub fn check() {
    assert_eq!(parse("f(if)").unwrap().0, "call f 2..4 or cast f 2..4");
    assert_eq!(parse("f(T)").unwrap().0, "call f 2..3 or cast f 2..3");
}
