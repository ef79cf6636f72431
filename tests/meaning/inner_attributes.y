// Inner attributes may open the prologue or an action. Without them, this has warnings.
%{
//! The module's own documentation.
#![allow(non_snake_case)]
/*! More of it. */
#![cfg_attr(all(), allow(unused_parens))]
fn Twice(n: i64) -> i64 { (2 * n) }
%}
%token <i64> N /[0-9]+/ { #![allow(unused_mut)] let mut n = $text.parse()?; n }
%%
s -> i64
    : N { #![allow(unused_variables)] let idle = 0; let Big = $1; Twice(Big) }
    | 'a' N { #![allow(unused_mut)] let mut n = $2; $$ = n + "1".parse::<i64>()?; }
    | 'b' N {
        //! An action's documentation.
        #![allow(unused_assignments)]
        let mut n = 0; n = $2; if n == 0 { YYABORT; } n
    } ;
%%
pub fn check() {
    assert_eq!(["1", "a2", "b4"].map(|it| parse(it).unwrap()), [2, 3, 4]);
}
