%token <u8> N
%%
s : N[span] #A ;
