// Each kind of type and field.
%token <i64> NUM /[0-9]+/ { $text.parse()? }
%token <&'input str> ID /[a-z]+/
%skip / +/
%left '+' '-'
%left '*'
%start program expr chain
%%
program : stmt*[body] #Program ;
stmt
    : "let"[keyword] "mut"?[mutable] name '!'*[bangs] ('=' expr[value])? ';' #Let
    | "if" expr block ("else" block)?[otherwise] #If
    | expr ';' #Expr
    | error ';' #Invalid ;
block : '{' stmt* '}' #_ ;
name : ID #_ ;
expr
    : expr[left] operator expr[right] #Binary
    | expr[right] '-' reversed[operator] expr[left] #Binary
    | atom #_ ;
%inline operator : '+' #Add | '*' #Multiply ;
reversed : '~' operator #_ ;
atom
    : NUM #Number
    | name #Variable
    | name '(' separated(expr, ',')[arguments] ')' #Call
    | '<' (expr ':' expr)[range] '>' #Range
    | '[' pair(ID, atom)+[pairs] ']' #Map
    | '@' twice #Twice
    | '(' expr ')' #_
    | '+' atom { $2 } ;
pair(K, V) -> (K, V) : K '=' V { ($1, $3) } ;
twice -> Option<ast::Expr<'input>> : atom { Some($1) } ;
chain : ID rest #Chain ;
rest : ('.' chain)? #_ ;
