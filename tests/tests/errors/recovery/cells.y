%token W
%%
doc   : items ;
items : %empty | items item ;
item  : cell ';' | '<' cell '>' ;
cell  : W | error ;
