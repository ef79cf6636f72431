%token <bool> TRUE "true" { true }
%%
s : TRUE ;
