%token NUM "number" /[0-9]+/
%token STRING "string" /"([^"\\\n]|\\[nt"\\])*"/
%skip /\s+|\{-[^}]*-\}/
%left '+' '-' '*' '/' '%' '<' '>' '&' '|' '^'
%%
e : e ('+' | '-' | '*' | '/' | '%' | '<' | '>' | '&' | '|' | '^') e
  | '(' e ')' | '[' separated(e, ',') ']' | "begin" e "end" | NUM | STRING ;
