%token <u8> A
%%
s : A { $1 + 1 } ;
