%token <u8> N
%%
s : N #lower ;
