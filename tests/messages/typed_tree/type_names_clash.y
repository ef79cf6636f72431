%token <u8> N <char> W
%%
s : s_a #A | N #B ; s_a : W #SA ;
