%parse-param {lines: &mut Vec<i64>}
%token <i64> NUM "number"
%token UNUSED
%left '+'
%%
input : %empty | input sum ';' { lines.push($2) } ;
sum -> i64 : NUM | sum '+' sum { $1.checked_add($3).ok_or("overflow")? } | '(' sum ')' { $2 } ;
