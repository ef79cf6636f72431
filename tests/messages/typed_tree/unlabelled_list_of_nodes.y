%token <u8> N
%%
s : t+ ; t : N #T ;
