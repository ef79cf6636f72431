%token A /a/
%token AB /(aaa)*b/
%token WIDE /é|é*!/
%token STRING /"([^"\\]|\\.)*"/
%token '/' '*'
%skip /\/\*(?s:.*?)\*\//
%skip " "
%%
s : %empty | s A | s AB | s WIDE | s STRING | s '/' | s '*' ;
