%{
use std::borrow::Cow;

#[derive(Debug, PartialEq)]
pub struct Refused(pub usize);
%}
%define api.error.type {Refused}
%token <String> OWNED /[a-z]+/
%token <Cow<'input, str>> BORROWED /[A-Z]+/
%token <u8> BYTE /[0-9]+/ { $text.parse().map_err(|_| Refused(@$.start))? }
%token BYTE /#+/ { $$ = 0; for _ in $text.chars() { $$ += 1; } }
%token <()> UNIT /\./
%skip /[ \n]+/ { if $text.len() > 2 { Err(Refused(0))?; } }
%start sum word
%%
sum -> u8 : BYTE | sum BYTE { $1 + $2 } ;
word -> String : OWNED | BORROWED UNIT { $1.into_owned() } ;
