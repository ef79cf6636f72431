// Formulas, such as `let r = 2; max(r, 3) * -r`. No rule has an action: the labels make the tree.

%define api.ast.derive {serde::Serialize, serde::Deserialize}

%token <f64> NUMBER "number" /[0-9]+(\.[0-9]+)?/ { $text.parse()? }
%token <&'input str> NAME "name" /[a-z_]+/
%skip /[ \t\r\n]+/

%%

formula : binding*[bindings] expr[result]                  #Formula ;
binding : "let" NAME '=' expr[value] ';'                   #Binding ;

// `#_` makes one `Expr` of all three levels.
expr    : expr[left] '+' term[right]                       #Add
        | expr[left] '-' term[right]                       #Subtract
        | term                                             #_ ;
term    : term[left] '*' factor[right]                     #Multiply
        | term[left] '/' factor[right]                     #Divide
        | factor                                           #_ ;
factor  : NUMBER                                           #Number
        | NAME                                             #Variable
        | NAME '(' separated(expr, ',')[arguments] ')'     #Call
        | '-' factor[operand]                              #Negate
        | '(' expr ')'                                     #_ ;
