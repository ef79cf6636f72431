%token N
%left '+'
%%
e : | N | e '+' e | '+' e ;
