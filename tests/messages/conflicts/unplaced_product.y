%token N
%right NOT
%left '+'
%%
e : NOT e | e '+' e | e '*' e | N ;
