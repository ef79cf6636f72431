%{
use crate::ast::{Expr, ExprId, Exprs, Function, Item, Operator, Statement};
%}
%parse-param {exprs: &mut Exprs<'input>}

// Statements hold one another, so dropping them recurses as deep as they nest.
%define parse.stack-limit 2048

%token <i64> NUMBER "number" /[0-9]+/ { $text.parse()? }
%token <&'input str> NAME "name" /[\p{XID_Start}_]\p{XID_Continue}*/
%skip /\s+/
%skip /\/\/[^\n]*/

// Comments nest: each `/*` pushes the mode, and each `*/` pops it.
%mode initial comment {
    %skip "/*" %push(comment)
}
%mode comment {
    %skip "*/" %pop
    %skip /[^*\/]+|[*\/]/
}

// A string holds expressions, which hold strings. A `}` returns to the mode that its `{` or `${` left.
%token '"' %push(string)
%token '{' %push(initial)
%token '}' %pop
%mode string {
    %token '"' %pop
    %token "${" %push(initial)
    %token <&'input str> TEXT "text" /[^"\\$]+|\$/
    %token TEXT /\\["\\$]/ { &$text[1..] }
    %token TEXT /\\n/ { "\n" }
}

// The dangling else goes with the nearest `if`.
%precedence THEN
%precedence "else"

%left "||"
%left "&&"
%nonassoc "==" "!=" '<' "<=" '>' ">="
%left '+' '-'
%left '*' '/' '%'
%precedence UNARY

%%

program -> Vec<Item<'input>>
    : item*
    ;

item -> Item<'input>
    : statement                             { Item::Statement($1) }
    | "fn" NAME '(' separated(NAME, ',') ')' block
        { Item::Function(Function { name: $2, span: @2, parameters: $4, body: $6 }) }
    | "fn" error block                      { Item::Statement(Statement::Invalid) }
    ;

block -> Statement<'input>
    : '{' statement* '}'                    { Statement::Block($2) }
    | '{' statement* error '}'              { Statement::Invalid }
    ;

statement -> Statement<'input>
    : block
    | "let" NAME '=' expr ';'               { Statement::Let($2, $4) }
    | NAME '=' expr ';'                     { Statement::Assign($1, @1, $3) }
    | "print" expr ';'                      { Statement::Print($2) }
    | "return" expr? ';'                    { Statement::Return($2) }
    | expr ';'                              { Statement::Evaluate($1) }
    | "while" condition statement           { Statement::While($2, Box::new($3)) }
    | "if" condition statement %prec THEN   { Statement::If($2, Box::new($3), None) }
    | "if" condition statement[then] "else" statement[otherwise]
        { Statement::If($condition, Box::new($then), Some(Box::new($otherwise))) }
    | error ';'                             { yyerrok!(); Statement::Invalid }
    ;

condition -> ExprId
    : '(' expr ')'                          { $2 }
    | '(' error ')'                         { exprs.add(Expr::Invalid, @$) }
    ;

expr -> ExprId
    : NUMBER                                { exprs.add(Expr::Number($1), @$) }
    | "true"                                { exprs.add(Expr::Bool(true), @$) }
    | "false"                               { exprs.add(Expr::Bool(false), @$) }
    | NAME                                  { exprs.add(Expr::Variable($1), @$) }
    | NAME '(' separated(expr, ',') ')'     { exprs.add(Expr::Call($1, $3), @$) }
    | '"' piece* '"'                        { exprs.add(Expr::Join($2), @$) }
    | '(' expr ')'                          { $2 }
    | '-' expr %prec UNARY                  { exprs.add(Expr::Negate($2), @$) }
    | '!' expr %prec UNARY                  { exprs.add(Expr::Not($2), @$) }
    | expr operator expr                    { exprs.add(Expr::Binary($1, $2, $3), @$) }
    ;

piece -> ExprId
    : TEXT                                  { exprs.add(Expr::Text($1), @$) }
    | "${" expr '}'                         { $2 }
    ;

// Inlined, so that each use of an operator has that token's precedence.
%inline operator -> Operator
    : "||" { Operator::Or }
    | "&&" { Operator::And }
    | "==" { Operator::Equal }
    | "!=" { Operator::NotEqual }
    | '<'  { Operator::Less }
    | "<=" { Operator::LessOrEqual }
    | '>'  { Operator::Greater }
    | ">=" { Operator::GreaterOrEqual }
    | '+'  { Operator::Add }
    | '-'  { Operator::Subtract }
    | '*'  { Operator::Multiply }
    | '/'  { Operator::Divide }
    | '%'  { Operator::Remainder }
    ;
