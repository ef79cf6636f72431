// Rust that looks like something else to a reader of yacc files.
%{
pub union U<T: Copy> { a: T }
pub struct Span(i64);
pub struct S { quiet: bool }
%}
%token <[u8; 3 % 2]> ONE /1/ { [1] }
%token <[u8; 1 << 1]> TWO /2/ { [2; 2] }
%token <fn(u8) -> [u8; 8 >> 3]> WRAP /w/ { |it| [it] }
%%
s -> (S, Span)
    : ONE TWO WRAP { (S { quiet: YYRECOVERING() }, Span(i64::from($1[0] + $3($2[1])[0]))) }
    | error { let quiet = match 0 { 0 =>YYRECOVERING(), _ => !YYRECOVERING() }; (S { quiet }, Span(0)) } ;
%%
pub fn check() {
    let (state, Span(sum)) = parse("12w").unwrap();
    assert_eq!((state.quiet, sum), (false, 3));
    assert!(parse_recovering("w").0.unwrap().0.quiet);
}
