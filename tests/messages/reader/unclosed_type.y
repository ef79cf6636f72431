%token <Vec<u8> A
%%
s : A ;
