// Any number of JSON values. It adds up the lengths of their strings and counts their other leaves.
%token <u64> STRING /"([^"\\\x00-\x1f]|\\(["\\\/bfnrt]|u[0-9a-fA-F]{4}))*"/ { $text.len() as u64 }
%token NUMBER /-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?/
%skip /[ \t\r\n]+/
%type <u64> values value members elements
%%
values   : %empty                                 { 0 }
         | values value                           { $1 + $2 } ;
value    : STRING
         | (NUMBER | "true" | "false" | "null")   { 1 }
         | '{' members? '}'                       { $2.unwrap_or(0) }
         | '[' elements? ']'                      { $2.unwrap_or(0) } ;
members  : STRING ':' value                       { $1 + $3 }
         | members ',' STRING ':' value           { $1 + $3 + $5 } ;
elements : value
         | elements ',' value                     { $1 + $3 } ;
