// Any identifier of Rust is a name, and keeps its spelling. These have combining marks.
%token <i64> संख्या /[0-9]+/ { $text.parse()? }
%token ตัวเลข "+"
%token col·lecció "-"
%start योग தொகை
%%
योग -> i64 : संख्या[बायाँ] ตัวเลข संख्या[दायाँ] { $बायाँ + $दायाँ } ;
தொகை -> i64 : col·lecció संख्या { -$संख्या } ;
%%
pub fn check() {
    assert_eq!(parse_योग("1+2"), Ok(3));
    assert_eq!(parse_tokens_தொகை([(Token::col·lecció, 0..1), (Token::संख्या(4), 1..2)]), Ok(-4));
    assert_eq!(format!("{:?}", Token::ตัวเลข), "ตัวเลข");
}
