%parse-param {count: &mut usize} {count u8}
%define api.error.type {Fault Kind}
%token <Vec<u8> u8> A
%%
s -> u8 : A { let x = $1 $1; x } | '+' { 1 + } ;
