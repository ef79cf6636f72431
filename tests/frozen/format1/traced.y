/* The machine's switches. */
%define parse.trace
%define parse.lac full
%define parse.stack-limit 5
%define lr.type ielr
%expect 1
%token IF ELSE X DONE
%%
s -> u8 : IF s { $2 + 1 } | IF s ELSE s { $2 + $4 } | X { 1 } | DONE { yyaccept!(100) } ;
