%token <u8> N <char> W
%%
s : (N W) #A ;
