%token NAME "name" /\p{Alphabetic}+/
%token STRING "string" /'[^']*'/
%token BREAK "line break" /\n/
%skip /[ \t\r\u{feff}]+/
%%
lines : line | lines line | lines '!' { yyerror!("raised") } ;
line : NAME BREAK* ';' | STRING ';' | '@' operator ';' | BREAK | error ';' { yyerrok!() } ;
operator : '+' | '-' | '*' | '/' | '%' | '^' | '&' | '|' | '<' | '>' | '=' | '~' ;
