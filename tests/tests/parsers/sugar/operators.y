%parse-param {log: &mut Vec<i32>}
%token <i32> N
%left '+' '-'
%left '*'
%start sum sums
%%
sums -> Vec<i32> : separated(sum, ';') ;
sum -> i32 : sum op sum { $2($1, $3) }
           | logged ('!' logged)? { $1 + $2.unwrap_or(0) } ;
%inline op -> fn(i32, i32) -> i32
           : '+' { |a, b| a + b }
           | '-' { |a, b| a - b }
           | '*' { |a, b| a * b } ;
%inline logged -> i32 : N { log.push($1); $1 } ;
