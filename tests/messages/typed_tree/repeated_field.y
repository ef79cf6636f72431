%token <u8> N
%%
s : N N #A ;
