// Only the token after a run of `x` tells which list it is.
%{
use std::rc::Rc;

/// It is not `Clone`.
#[derive(Debug)]
pub struct Unique(pub Rc<()>);
%}
%glr-parser
%expect-rr 2
%parse-param {alive: &Rc<()>, log: &mut String, is_new: bool}
%token <Unique> X /x/ { Unique(Rc::clone(alive)) }
%%
all : (statement ';')* ;
statement
    : first '!'                 { log.push('!'); }
    | second '?'                { log.push('?'); }
    | '#' %?{ is_new }          { log.push('N'); }
    | '#' %?{ !is_new }         { log.push('O'); }
    | '@' %?{ is_new }
    | error                     { log.push('E'); }
    ;
first -> Unique  : X { log.push('a'); $1 } | first X  { log.push('a'); drop($1.0); $2 } ;
second -> Unique : X { log.push('b'); $1 } | second X { log.push('b'); $2 } ;
