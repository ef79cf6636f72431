%token A
%left L
%left H
%%
s : a | b ;
a : A %prec L ;
b : A %prec H ;
