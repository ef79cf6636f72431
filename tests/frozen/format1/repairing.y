/* Outside tokens, an error type of its own, and repair. */
%define api.token.type {super::Lexeme}
%define api.error.type {u8}
%define parse.repair
%token <u8> Digit
%token Comma Open Close
%insert Digit { 0 }
%%
list -> Vec<u8> : Open separated1(digit, Comma) Close { $2 } ;
digit -> u8 : Digit { if $1 > 9 { Err($1)? } $1 } ;
