%{
#include <stdio.h>
%}
%token NUM
%%
s : NUM { printf("%d\n", $1); } | s NUM { $$ = (int) $2; } ;
