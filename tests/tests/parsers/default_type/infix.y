%define api.value.type {f64}
%parse-param {results: &mut Vec<f64>}
%token NUM /[0-9.]+/ { $text.parse()? }
%token SUM "sum" COMMA ","
%skip " "
%left '-' '+'
%left '*' '/'
%precedence NEG
%right '^'
%%
input : %empty | input line ;
line  : '\n' | exp '\n' { results.push($1); } | error '\n' { yyerrok; } ;
exp   : NUM
      | exp '+' exp       { $1 + $3 }
      | exp '-' exp       { $1 - $3 }
      | exp '*' exp       { $1 * $3 }
      | exp '/' exp       { $1 / $3 }
      | '-' exp %prec NEG { -$2 }
      | exp '^' exp       { $1.powf($3) }
      | enclosed(exp)
      | "sum" enclosed(total)
                          { $2 }
      | '#' { results.len() as f64 } NUM
                          { $2 + $3 } ;
total : separated(exp, ",") { $1.iter().sum() } ;
enclosed(X) : '(' X ')' { $X } ;
