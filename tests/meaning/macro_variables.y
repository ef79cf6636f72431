// A macro's `$x` is its own only in the rule of the macro that binds it.
%token <i64> N /[0-9]+/ { $text.parse()? }
%%
s -> i64
    : N[x] { macro_rules! inc { ($x:expr) => { $x + 1 } } inc!($x) }
    | 'a' N[x] { let before = $x; macro_rules! sum { ($($x:expr),*) => { 0 $(+ $x)* } } sum!(before, $x, $2) }
    | 'b' N[x] { macro_rules! pick { (own) => { $x }; ($x:literal) => { $x } } pick!(own) * pick!(10) } ;
%%
pub fn check() {
    assert_eq!(["1", "a2", "b3"].map(|it| parse(it).unwrap()), [2, 6, 30]);
}
