%token W KEY
%fallback W KEY
%%
top : list '.' | list '!' ;
list : %empty | W list | '(' W error ')' list | '(' W W ')' list ;
