%token <u8> N
%%
s : N #A { 1 } ;
