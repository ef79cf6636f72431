%{
use std::rc::Rc;
%}
%define parse.repair
%define parse.repair-limit 5000
%token <Rc<()>> VALUE
%token OPEN CLEAR
%%
top -> usize : list '.' { $1.len() } | CLEAR clear '!' '.' { 0 } ;
list -> Vec<Rc<()>> : %empty { Vec::new() }
    | VALUE list { $2.push($1); $2 }
    | '(' list ')' list { $2.extend($4); $2 }
    | OPEN VALUE VALUE list { $4.extend([$2, $3]); $4 } ;
clear : %empty { yyclearin!() } | VALUE ;
