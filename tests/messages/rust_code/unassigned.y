%token <i64> NUM
%type <Vec<i64>> list
%type <i64> sum
%%
sum : %empty { $$ += 1; } | '[' list ']' { $$ = 0; $$ += $2[0]; } ;
list[all] : NUM { $$ = vec![$1]; } | list NUM { $all.push($2); } ;
