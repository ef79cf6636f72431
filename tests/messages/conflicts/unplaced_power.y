%token N POW
%left '^'
%left '*'
%%
e : e '^' e | e '*' e | e POW e | N ;
