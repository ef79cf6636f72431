%glr-parser
%expect-rr 1
%token NAME /[a-z]+/
%%
statement : NAME '*' NAME %dprec 1 #Product | NAME '*' NAME %dprec 2 #Declaration ;
