%{
fn one() -> u8 {
    true
}
%}
%%
s -> u8 : 'a' { one() } ;
