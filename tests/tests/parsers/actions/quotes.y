/* Rust's quotes, comments and marks in actions; inputs live in data/*.txt */
%token A B C D
%token <u8> N
%type <usize> count
%type <String> s
%%
s : count { $1.to_string() }
  | N { let k @ 0..=255 = $1; /* not $7 */ let w = 3; format!("$1 @1 $$ {k:>w$}{}", '$') }
  | D N {
        macro_rules! twice { ($x:expr) => { format!("{0}{0}", $x) }; }
        twice!($2) + "a
  b" + r"c
// d"
    }
  ;
count : A { ['}', '{', '\'', '"', '\\', '\u{7d}'].len() + usize::from(b'}' == 125) }
  | B { let t: &'static str = "xy"; 'out: { if t.is_empty() { break 'out 0; } t.len() + usize::from(t.contains('}')) } }
  | C { /* outer /* inner */ } still outer **/ 1 // don't stop at }
        + 2 }
  ;
