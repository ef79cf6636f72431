%define api.token.type {super::Lexeme<'input>}
%token <&'input str> Word
%%
pair -> String : Word ',' Word { format!("{}{}", $3, $1) } ;
