%token A B
%%
s : A ‘+’ B | “let” | ε ;
