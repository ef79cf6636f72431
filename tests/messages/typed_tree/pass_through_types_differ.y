%token <u8> N <char> W
%%
s : N #_ | W #_ ;
