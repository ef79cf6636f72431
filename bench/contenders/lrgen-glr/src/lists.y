%glr-parser
%expect-rr 1
%token X /x/
%type <u64> all statement first second
%%
all       : statement | all statement { $1 + $2 } ;
statement : first '!' | second '?' ;
first     : X { 1 } | first X  { $1 + 1 } ;
second    : X { 2 } | second X { $1 + 2 } ;
