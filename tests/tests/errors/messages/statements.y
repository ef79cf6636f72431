%token NUM "number" /[0-9]+/
%token NAME "name" /[a-z]+/
%skip /\s+/
%nterm expr "expression"
%hint "a statement ends with `;`" "let x = 1 let" "print 1 print"
%hint "assign with `=`" "let x 1"
%%
program   : statement* ;
statement : "let" NAME '=' expr ';' | "print" expr ';' | '{' statement* '}' | error ';' ;
expr      : expr '+' term | term ;
term      : NUM | NAME | '(' expr ')' | '-' term ;
