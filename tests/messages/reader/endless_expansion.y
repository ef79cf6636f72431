%%
s : nest('a') ;
nest(X) : X | '[' nest(wrap(X)) ']' ;
wrap(X) : '(' X ')' ;
