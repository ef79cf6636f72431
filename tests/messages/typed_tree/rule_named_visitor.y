%token <u8> N
%%
visitor : N #A ;
