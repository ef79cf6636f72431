// Lua 5.4, after sections 3 and 9 of its reference manual.

%{
use std::borrow::Cow;

use crate::literals::{self, Number};
%}

// A string or a comment may hold any bytes.
%define scanner.input bytes

%fragment hex /[0-9A-Fa-f]/
%fragment escape /\\(z\s*|\r\n|\n\r|(?s:.))/

%skip /\s+/
%skip /\A(\xEF\xBB\xBF)?#.*|\A\xEF\xBB\xBF/
%skip /--/ { extend_match!(literals::comment_length($rest)?) }

%token <&'input str> NAME "name" /[A-Za-z_][A-Za-z0-9_]*/ { std::str::from_utf8($text)? }

%token <Cow<'input, [u8]>> STRING "string" /"([^"\\\r\n]|{escape})*"|'([^'\\\r\n]|{escape})*'/ {
    literals::short_string(&$text[1..$text.len() - 1])?
}
%token STRING /\[=*\[/ {
    let bracket = $text.len();
    extend_match!(literals::long_length(bracket, $rest).ok_or("unfinished long string")?);
    literals::long_string(&$text[bracket..$text.len() - bracket])
}

// Lua reads on while the text could be a numeral, so `3x` and `1..2` are each one malformed numeral.
%token <Number> NUMBER "number" /\.?[0-9]({hex}|\.|[eE][+-])*[A-Za-z_]?|0[xX]({hex}|\.|[pP][+-]?)*[A-Za-z_]?/ {
    literals::number(std::str::from_utf8($text)?).ok_or("malformed number")?
}

%nterm expr "expression" statement "statement"

// A `(` after a complete statement continues it as a call.
%precedence COMPLETE
%precedence '('

%left "or"
%left "and"
%left '<' '>' "<=" ">=" "~=" "=="
%left '|'
%left '~'
%left '&'
%left "<<" ">>"
%right ".."
%left '+' '-'
%left '*' '/' "//" '%'
%precedence UNARY
%right '^'

%%

block : statement*[statements] return?[result]                             #Block ;

return : "return" separated(expr, ',')[values] ';'?                        #Return ;

statement
    : ';'                                                                  #Empty
    | separated1(place, ',')[places] '=' exprs[values]                     #Assign
    | call %prec COMPLETE                                                  #Call
    | "::" NAME "::"                                                       #Label
    | "break"                                                              #Break
    | "goto" NAME                                                          #Goto
    | "do" block "end"                                                     #Do
    | "while" expr[condition] "do" block "end"                             #While
    | "repeat" block "until" expr[condition]                               #Repeat
    | "if" separated1(branch, "elseif")[branches] ("else" block)?[otherwise] "end"  #If
    | "for" NAME '=' expr[start] ',' expr[limit] (',' expr)?[step] "do" block "end" #Count
    | "for" separated1(NAME, ',')[names] "in" exprs[values] "do" block "end"        #Iterate
    | "function" separated1(NAME, '.')[path] (':' NAME)?[method] body      #Function
    | "local" "function" NAME body                                         #LocalFunction
    | "local" separated1(local, ',')[locals] ('=' exprs)?[values]          #Local
    ;

branch : expr[condition] "then" block                                      #Branch ;

local : NAME[name] ('<' NAME '>')?[attribute]                              #Local ;

body : '(' parameters ')' block "end"                                      #Body ;

parameters
    : %empty                                                               #None
    | separated1(NAME, ',')[names]                                         #Fixed
    | (separated1(NAME, ',') ',')?[names] "..."                            #Variadic
    ;

%inline exprs : separated1(expr, ',')                                      #_ ;

expr
    : "nil"                                                                #Nil
    | "false"                                                              #False
    | "true"                                                               #True
    | "..."                                                                #Varargs
    | NUMBER[value]                                                        #Number
    | STRING[value]                                                        #String
    | "function" body                                                      #Function
    | table                                                                #Table
    | prefix %prec COMPLETE                                                #Prefix
    | unary[operator] expr[operand] %prec UNARY                            #Unary
    | expr[left] binary[operator] expr[right]                              #Binary
    ;

// As a rule of its own, this would make the parser choose between it and a statement too early.
%inline prefix
    : place                                                                #Place
    | call                                                                 #Call
    | '(' expr ')'                                                         #Parenthesized
    ;

place
    : NAME                                                                 #Variable
    | prefix[table] '[' expr[key] ']'                                      #Index
    | prefix[table] '.' NAME                                               #Field
    ;

call : prefix[callee] (':' NAME)?[method] arguments                        #Call ;

arguments
    : '(' separated(expr, ',')[values] ')'                                 #List
    | table                                                                #Table
    | STRING[value]                                                        #String
    ;

table : '{' trailing(field, (',' | ';'))[fields] '}'                       #Table ;

field
    : '[' expr[key] ']' '=' expr[value]                                    #Keyed
    | NAME '=' expr[value]                                                 #Named
    | expr[value]                                                          #Positional
    ;

unary : "not" #Not | '-' #Negate | '#' #Length | '~' #Complement ;

%inline binary
    : "or" #Or | "and" #And
    | '<' #Less | '>' #Greater | "<=" #AtMost | ">=" #AtLeast | "~=" #Unequal | "==" #Equal
    | '|' #BitOr | '~' #BitXor | '&' #BitAnd | "<<" #ShiftLeft | ">>" #ShiftRight
    | ".." #Concatenate
    | '+' #Add | '-' #Subtract | '*' #Multiply | '/' #Divide | "//" #FloorDivide | '%' #Modulo
    | '^' #Power
    ;
