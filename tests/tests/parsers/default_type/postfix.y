%define api.value.type {f64}
%parse-param {results: &mut Vec<f64>}
%token NUM /[0-9.]+/ { $text.parse()? }
%skip " "
%%
input : %empty | input line ;
line  : '\n' | exp '\n' { results.push($1); } ;
exp   : NUM
      | exp exp '+' { $$ = $1 + $2; }
      | exp exp '-' { $$ = $1 - $2; }
      | exp exp '*' { $$ = $1 * $2; }
      | exp exp '/' { $$ = $1 / $2; }
      | exp exp '^' { $$ = $1.powf($2); }
      | exp 'n'     { $$ = -$1; } ;
