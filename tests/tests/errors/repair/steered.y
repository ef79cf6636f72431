%define parse.repair
%token <&'input str> WORD "word" /[a-z]+/
%token RAW "raw"
%token TAIL /#[^$]*/
%skip /\s+/
%mode verbatim {
    %token <&'input str> LINE "line" /[^\n]+/ %pop
}
%%
items -> Vec<&'input str> : item* ;
item -> &'input str : '(' WORD ')' { $2 } | TAIL { "#" } | "raw" { push_mode!(verbatim) } LINE { $3 } ;
