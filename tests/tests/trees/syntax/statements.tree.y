// All the sugar, recovery, a scanner mode, and code that is no Rust.
%{
#include <stdio.h>
%}
%union { int number; char *name; }
%token <number> NUM /[0-9]+/ { yylval.number = atoi(yytext); }
%token <name> ID /[a-zé]+/
%token LET "let" ALL "all" EOF 0
%skip /[ \n]+/
%skip "/*" %push(comment)
%mode comment {
    %skip "*/" %pop
    %skip /[^*]+|\*/
}
%left '+' '-'
%start file sum
%%
file : type* EOF ;
type : "let" { puts("let"); } modifiers ID ('=' sum)? ';'
     | '{' type* '}'
     | pair(ID, sum) ';'
     | broken ';' ;
broken : error ;
modifiers : "all"? ;
sum : sum operator sum { $$ = $1 + $3; }
    | NUM
    | '[' trailing(sum, ',') ']' ;
%inline operator : '+' | '-' ;
pair(K, V) : K ':' V ;
