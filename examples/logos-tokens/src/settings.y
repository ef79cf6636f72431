// No token has a pattern, so the parser takes its tokens from outside: here, the enum of logos.
// Each token is named as its variant is.
%define api.token.type {crate::Lexeme<'input>}

%{
use crate::{Setting, Value};
%}

%token <&'input str> Name "name" Text "text"
%token <i64> Number "number"
%token Equals "=" Comma "," Semicolon ";" Open "[" Close "]"

%%

settings -> Vec<Setting<'input>>
    : setting*
    ;

setting -> Setting<'input>
    : Name "=" value ";"            { ($1, $3) }
    ;

value -> Value<'input>
    : Number                        { Value::Number($1) }
    | Text                          { Value::Text($1) }
    | "[" trailing(Number, ",") "]" { Value::List($2) }
    ;
