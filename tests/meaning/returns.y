// `return` gives the rule its value wherever it would leave a function, even beside a `?`.
%{
macro_rules! or_zero { ($value:expr) => { match $value { Some(it) => it, None => return 0 } }; }
macro_rules! bail { ($text:expr) => { return Err($text.into()) }; }
macro_rules! later { ($code:expr) => { (|| -> i64 { $code })() }; }
%}
%token <i64> N /[0-9]+/ { $text.parse()? }
%start soft number
%%
soft -> Result<Vec<i64>, String>
    : N { let n: i64 = "1".parse()?; Ok(vec![if n == $1 { return Err("soft".into()) } else { n }]) } ;
number -> i64
    : 'a' N { let n: i64 = "1".parse()?; vec![if n == $2 { return -1 } else { n }; 2][1] }
    | 'b' N { format!("{}", if $2 == 1 { return -2 } else { $2 }).parse()? }
    | 'c' N { or_zero!($2.checked_sub("1".parse()?).filter(|&it| it > 0)) + 100 }
    | 'd' N { if $2 == 1 { bail!("hard") } $2 }
    | 'e' N { later!(return $2) + "10".parse::<i64>()? }
    | 'f' N { i64::try_from(stringify!(return).len())? + $2 } ;
%%
pub fn check() {
    assert_eq!(parse_soft("1"), Ok(Err("soft".into())));
    assert_eq!(parse_soft("2"), Ok(Ok(vec![1])));
    let values = ["a1", "a2", "b1", "b2", "c1", "c2", "d2", "e1", "f1"].map(|it| parse_number(it).unwrap());
    assert_eq!(values, [-1, 1, -2, 2, 0, 101, 2, 11, 7]);
    assert_eq!(parse_number("d1").unwrap_err().message(), "hard");
}
