%{
pub struct Vec; pub struct Box; pub struct Option; pub struct Some; pub struct None;
pub struct Ok; pub struct Err; pub struct Clone; pub struct Default; pub struct Into;
pub type Result<T> = ::core::result::Result<T, ()>;
pub mod core {} pub mod std {}
use super::Outer;
%}
%token A
%token <super::Outer> B
%type <(Vec, Option, Outer)> s
%%
s : A { "1".parse::<u8>()?; (Vec, Option, Outer) } | B { (Vec, Option, $1) } | error { yyabort!() } ;
