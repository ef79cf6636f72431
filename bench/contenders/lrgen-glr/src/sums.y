%glr-parser
%expect 1
%token N /1/
%%
e -> u64 : e '+' e %merge <u64::wrapping_add> { $1.wrapping_mul($3) } | N { 1 } ;
