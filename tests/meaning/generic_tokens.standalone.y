// Parameters of each kind reach tokens, errors and repair.
%{ use std::{fmt::{Debug, Display}, str::FromStr}; %}
%generics {T: FromStr<Err = E> + Default + Copy, E: Debug + Display, const WIDTH: usize}
%define api.error.type {E}
%define parse.repair
%token <T> N /[0-9]+/ { $text.parse()? }
%insert N { T::default() }
%%
rows -> Vec<[T; WIDTH]> : separated1(row, ',') ;
row -> [T; WIDTH] : '[' N ']' { [$2; WIDTH] } ;
%%
pub fn check() {
    assert_eq!(parse::<u8, _, 2>("[1],[2]"), Ok(vec![[1, 1], [2, 2]]));
    let error = parse::<u8, _, 1>("[300]").unwrap_err();
    assert_eq!(error.action_error(), "300".parse::<u8>().err().as_ref());
    let (rows, errors) = parse_recovering::<f32, _, 1>("[300],[]");
    assert_eq!((rows, errors.len()), (Some(vec![[300.0], [0.0]]), 1));
    assert_eq!(parse_tokens([Token::LBracket, Token::N(7_i8), Token::RBracket].map(|it| (it, 0..1))), Ok(vec![[7; 3]]));
}
