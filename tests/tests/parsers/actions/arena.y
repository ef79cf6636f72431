%{
#[derive(Debug, PartialEq)]
pub enum Refusal<'input> { Unknown(&'input str) }
%}
%define api.error.type {Refusal<'input>}
%parse-param {names: &'table [(&str, u32)], seen: impl FnMut(&str), tokens: &mut dyn std::fmt::Write}
%token <&'input str> ID
%type <&'table u32> s
%%
s : ID { seen($1); _ = tokens.write_str($1); &names.iter().find(|entry| entry.0 == $1).ok_or(Refusal::Unknown($1))?.1 } ;
