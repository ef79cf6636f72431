%glr-parser
%expect 1
%define parse.forest-limit 10000
%token N /[0-9]/
%skip " "
%%
e : e '+' e | '(' e ')' | N ;
