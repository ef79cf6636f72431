%glr-parser
%expect-rr 1
%token NAME /[a-z]+/ NUM /[0-9]/
%skip " "
%%
all : statement* ;
statement : product ';' %dprec 1 | declaration ';' %dprec 2 ;
product : NAME '*' (NAME | NUM) ;
declaration : NAME '*' NAME ;
