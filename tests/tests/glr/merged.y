%glr-parser
%expect 1
%parse-param {sums: &mut usize}
%token N /1/
%%
e -> u64 : e '+' e %merge <u64::wrapping_add> { *sums += 1; $1.wrapping_mul($3) } | N { 1 } ;
