%token N
%%
a → b ;
b ::= c ;
c -> d | N ;
d = e ;
e N ;
