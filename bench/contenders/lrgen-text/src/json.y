%{
use harness::json::{Value, list, unescape};
%}
%token <String> STRING /"([^"\\\x00-\x1f]|\\(["\\\/bfnrt]|u[0-9a-fA-F]{4}))*"/ { unescape($text) }
%token <f64> NUMBER /-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?/ { $text.parse()? }
%skip /[ \t\r\n]+/
%type <Value> value
%type <Vec<(String, Value)>> members
%type <Vec<Value>> elements
%%
value    : STRING                       { Value::String($1) }
         | NUMBER                       { Value::Number($1) }
         | "true"                       { Value::Bool(true) }
         | "false"                      { Value::Bool(false) }
         | "null"                       { Value::Null }
         | '{' '}'                      { Value::Object(Vec::new()) }
         | '{' members '}'              { Value::Object($2) }
         | '[' ']'                      { Value::Array(Vec::new()) }
         | '[' elements ']'             { Value::Array($2) } ;
members  : STRING ':' value             { list(($1, $3)) }
         | members ',' STRING ':' value { $1.push(($3, $5)); $1 } ;
elements : value                        { list($1) }
         | elements ',' value           { $1.push($3); $1 } ;
