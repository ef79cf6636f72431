%var {depth: usize}
%define parse.repair
%token OPEN CLOSE
%token <u8> DIGIT /[0-9]/ { $text.parse()? }
%skip /\n */ {
    let wanted = $text.len() - 1;
    for _ in *depth..wanted { emit_token!(Token::OPEN) }
    for _ in wanted..*depth { emit_token!(Token::CLOSE) }
    *depth = wanted;
}
%%
block -> NoSuchType : <()>(DIGIT ';' | OPEN block CLOSE)* { never compiled } ;
