%{
pub struct Token; pub struct Span;
use other::{deep::Parser, Error};
%}
%%
s : 'a' ;
%%
pub fn parse_tokens() {}
