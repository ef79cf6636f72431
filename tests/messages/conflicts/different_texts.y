%token A B
%%
s : A opt | n ;
opt : %empty | B ;
n : A ;
