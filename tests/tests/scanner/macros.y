%token <String> SEEN
%token MARK
%token <String> GROWN /\+[0-9]/ { extend_match!($text[1..].parse()?); format!("{} {:?} {}", $text, @$, $rest) }
%token <String> CUT /-[0-9][a-zé]*/ { shorten_match!($text[1..2].parse()?); format!("{} {:?} {}", $text, @$, $rest) }
%token WORD /[a-zé]+/ {
    match $text {
        "skip" => skip_match!(),
        "mark" => return_token!(Token::MARK),
        "twice" => { emit_token!(Token::SEEN("1".into())); emit_token!(Token::SEEN("2".into())) }
        "ever" => loop { emit_token!(Token::MARK) },
        _ => {}
    }
}
%skip "@" { shorten_match!(0) }
%skip " "
%%
all : (SEEN | MARK | GROWN | CUT | WORD | error)* ;
