%glr-parser
%expect 2
%skip " "
%%
s -> u32 : a s 'b' { $2 + 1 } | 'x' { 0 } ;
a : %empty ;
