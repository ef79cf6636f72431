%token OpenBrace "{"
%token CloseBrace "}"
%token OpenBracket "["
%token CloseBracket "]"
%token Comma ","
%token Colon ":"
%token True "true"
%token False "false"
%token Null "null"
%token Text /"([^"\\\x00-\x1f]|\\(["\\\/bfnrt]|u[0-9a-fA-F]{4}))*"/
%token Number /-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?/
%skip /[ \t\r\n]+/
%%
// Only the scanner is used.
token : OpenBrace | CloseBrace | OpenBracket | CloseBracket | Comma | Colon | True
      | False | Null | Text | Number ;
