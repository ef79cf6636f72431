%define api.error.type {&'input str}
%token <&'input str> WORD /[a-z]+/
%%
s : WORD { Err($1)?; } ;
