%define scanner.stream
%define scanner.token-limit 100

%token <String> WORD /\w+/
%token <String> CALL /\w+(?= *\()/
%token <String> TITLE /(?m:^)=.*/
%token <String> RAW /r#*"/ {
    let close = format!("\"{}", &$text[1..$text.len() - 1]);
    extend_match!($rest.find(&close).ok_or("unfinished string")? + close.len());
    $text.to_owned()
}
%skip /\A#!.*|\s+/
%mode initial comment { %skip "/*" %push(comment) }
%mode comment { %skip "*/" %pop %skip /(?s)./ }

%%
items -> String : item* { $1.concat() } ;
item -> String
    : (WORD | CALL | TITLE | RAW)   { format!("{}@{:?} ", $1, @1) }
    | '(' items ')'                 { format!("({})", $2) }
    | '(' items '!'                 { Err(format!("a group of {} bytes", @$.len()))? }
    | ('.' | "...")                 { format!(".{:?} ", @1) }
    ;
