%token <String> ID /[A-Za-z]+/ { format!("<{}>", $text) }
%keywords SELECT FROM
%fallback ID SELECT FROM
%skip " "
%%
query -> String
    : SELECT ID FROM ID     { format!("{} of {}", $2, $4) }
    | ID '!'
    ;
