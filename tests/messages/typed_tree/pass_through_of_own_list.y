%token <u8> N
%%
s : '[' s* ']' #_ ;
