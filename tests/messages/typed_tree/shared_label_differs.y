%token <u8> N <char> W
%%
s : N #A | W #A ;
