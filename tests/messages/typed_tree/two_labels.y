%token <u8> N
%%
s : N #A #B ;
