%{
use super::{Stamp, join};
%}
%token <Stamp> NUMBER "number" /[0-9]+(\.[0-9]+)?/ { $text.parse::<u8>().map(|_| Stamp::new(@$))? }
%token <Stamp> NAME "name" /\p{Alphabetic}+/ { Stamp::new(@$) }
%token <Stamp> ARROW "arrow" /-+>/ { Stamp::new(@$) }
%token LET "let" RAW "raw" FAIL "fail"
%fallback NAME LET
%skip /\s+/
%mode initial comment { %skip "/*" %push(comment) }
%mode comment { %skip "*/" %pop %skip /[^*\/]+|[*\/]/ }
%token '"' %push(string)
%token '{' %push(initial)
%token '}' %pop
%mode string {
    %token '"' %pop
    %token "${" %push(initial)
    %token <Stamp> TEXT "text" /[^"$]+/ { Stamp::new(@$) }
}
%mode verbatim { %token <Stamp> LINE "line" /[^\n]+/ %pop { Stamp::new(@$) } }
%define parse.stack-limit 100
%nonassoc '<'
%left '-'
%right ARROW
%type <Stamp> statement expr piece
%%
program -> Vec<Stamp> : statement* ;
statement : "let" NAME '=' expr ';' { join(@$, [($2, @2), ($4, @4)]) }
    | expr ';' { join(@$, [($1, @1)]) }
    | '{' statement* '}' { Stamp::new(@$) }
    | "raw" { push_mode!(verbatim) } LINE { join(@$, [($3, @3)]) }
    | "fail" NUMBER { "".parse::<u8>().map(|_| $2)? }
    | error ';' { yyerrok!(); Stamp::new(@$) }
    | '{' statement* error '}' { assert!($3.span().start <= @4.end); Stamp::new(@$) }
    | '!' error { yyclearin!(); yyerrok!(); Stamp::new(@$) }
    | '!' NAME { yyerror!("refused") }
    ;
expr : NUMBER
    | NAME
    | expr '<' expr { join(@$, [($1, @1), ($3, @3)]) }
    | expr '-' expr { join(@$, [($1, @1), ($3, @3)]) }
    | expr ARROW expr { join(@$, [($1, @1), ($2, @2), ($3, @3)]) }
    | '(' expr ')' { join(@$, [($2, @2)]) }
    | '"' piece* '"' { Stamp::new(@$) }
    | '(' error ')' { Stamp::new(@$) }
    ;
piece : TEXT | "${" expr '}' { join(@$, [($2, @2)]) } ;
