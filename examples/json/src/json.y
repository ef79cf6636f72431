// JSON, as RFC 8259 defines it.

%{
use std::borrow::Cow;

use crate::{Value, number, unescape};
%}

// Dropping or printing a value recurses, so the parser refuses what nests too deeply for that.
%define parse.stack-limit 2048

%fragment plain  /[^"\\\x00-\x1F]/
%fragment escape /\\(["\\\/bfnrt]|u[0-9a-fA-F]{4})/

// Both patterns match a string with no escape. The earlier wins, and borrows it from the input.
%token <Cow<'input, str>> STRING "string" /"{plain}*"/ { Cow::Borrowed(&$text[1..$text.len() - 1]) }
%token STRING /"({plain}|{escape})*"/ { Cow::Owned(unescape(&$text[1..$text.len() - 1])?) }
%token <f64> NUMBER "number" /-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?/ { number($text)? }
%skip /[ \t\n\r]+/

%%

value -> Value<'input>
    : "null"                          { Value::Null }
    | "true"                          { Value::Bool(true) }
    | "false"                         { Value::Bool(false) }
    | NUMBER                          { Value::Number($1) }
    | STRING                          { Value::String($1) }
    | '[' separated(value, ',') ']'   { Value::Array($2) }
    | '{' separated(member, ',') '}'  { Value::Object($2) }
    ;

member -> (Cow<'input, str>, Value<'input>)
    : STRING ':' value                { ($1, $3) }
    ;
