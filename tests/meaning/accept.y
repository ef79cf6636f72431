// yacc's `YYACCEPT` ends the parse with `$$`.
%token <i64> N /[0-9]+/ { $text.parse()? }
%%
s -> i64 : N { $$ = $1; YYACCEPT; } | 'a' inner 'z' { 0 } ;
inner -> i64 : N { $$ = -$1; if $1 > 5 { yyaccept!(); } } ;
%%
pub fn check() {
    assert_eq!(["7", "a7", "a1z"].map(|it| parse(it).unwrap()), [7, -7, 0]);
}
