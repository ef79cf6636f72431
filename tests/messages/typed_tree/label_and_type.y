%token <u8> N
%%
s -> u8 : N #A ;
