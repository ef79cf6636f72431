// Settings, such as `ports = [80, 443]; log { level = 2; }`.

%token NAME "name" /[A-Za-z_][A-Za-z0-9_]*/
%token NUMBER "number" /[0-9]+/
%token STRING "string" /"[^"\n]*"/
%skip /[ \t\r\n]+/
%skip /#[^\n]*/

%%

file    : entry* ;
%inline
entry   : setting | section ;
setting : NAME '=' value ';'
        | error ';' ;
section : NAME '{' entry* '}' ;
value   : NAME | NUMBER | STRING | '[' trailing(value, ',') ']' ;
