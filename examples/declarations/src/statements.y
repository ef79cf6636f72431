// In C, `T (x);` declares `x` if `T` is a type, and else calls `T`. A parser may have to read far ahead to
// tell the two apart, and sometimes nothing in the statement does.

%{
fn either(first: String, second: String) -> String {
    format!("{first}, or {second}")
}
%}

%glr-parser
%expect 2

%token <&'input str> NAME "name" /[A-Za-z_]+/
%token <&'input str> NUMBER "number" /[0-9]+/
%skip /\s+/

%right '='
%left '+'
%left '*'
%precedence '('

%type <String> statement assignment declaration declarator expr

%%

program -> Vec<String> : (statement ';')* ;

// With no symbol table, both readings are kept for a later pass to choose from.
statement
    : expr %merge <either>              { format!("evaluate {}", $1) }
    | declaration %merge <either>
    | "let" assignment                  { $2 }
    ;

// After `let`, whatever can be a declaration is one.
assignment
    : expr %dprec 1                     { format!("evaluate {}", $1) }
    | declaration %dprec 2
    ;

declaration
    : NAME declarator                   { format!("declare {} as {}", $2, $1) }
    | NAME declarator '=' expr          { format!("declare {} as {} with {}", $2, $1, $4) }
    ;

declarator
    : NAME                              { $1.to_owned() }
    | '*' declarator                    { format!("*{}", $2) }
    | '(' declarator ')'                { $2 }
    ;

expr
    : (NAME | NUMBER)                   { $1.to_owned() }
    | '(' expr ')'                      { $2 }
    | expr '(' expr ')'                 { format!("{}({})", $1, $3) }
    | expr '=' expr                     { format!("({} = {})", $1, $3) }
    | expr '+' expr                     { format!("({} + {})", $1, $3) }
    | expr '*' expr                     { format!("({} * {})", $1, $3) }
    ;
