%token N
%right '='
%left '+'
%%
e : N '=' r | e '+' e | e '*' e | N ;
r : e %prec '=' ;
