%define parse.repair
%token <u8> NUM "number" /[0-9]+/ { $text.parse()? }
%token <&'input str> ID "name" /[a-z]+/
%token LET "let" PRINT "print"
%fallback ID PRINT
%skip /\s+/
%insert NUM { 0 }
%left '+'
%left '*'
%%
program -> Vec<String> : statement* ;
statement -> String : "let" ID '=' expr ';' { format!("{} = {}", $2, $4) }
    | "print" expr ';' { format!("print {} at {:?}", $2, @$) } ;
expr -> String : NUM { $1.to_string() }
    | ID { $1.to_owned() }
    | expr '+' expr { format!("({} + {})", $1, $3) }
    | expr '*' expr { format!("({} * {})", $1, $3) }
    | '(' expr ')' { $2 } ;
