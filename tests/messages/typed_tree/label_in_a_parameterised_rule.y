%token <u8> N
%%
s : p(N) ; p(X) : X #A ;
