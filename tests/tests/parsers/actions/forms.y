%union { number: i64, text: String }
%parse-param {log: &mut Vec<String>} {scale: i64}
%token <number> N
%token ASSIGN TAIL NAMED MID EARLY FAIL SPANS DROP
%type <text> s
%%
s : ASSIGN N       { $$ = String::new(); $2 += 1; $$ += &$2.to_string(); }
  | TAIL N         { $$ = $2.to_string(); $$.push('!'); $$ }
  | NAMED N[a] N[b] { format!("{}", ($a - $b) * scale) }
  | MID N word N <number>{ *$2 += 10; $3.push('!'); log.push(format!("{scale}")); *$4 } N
                   { format!("{} {} {} {}", $2, $3, $5, $6) }
  | EARLY N        { let sign = |n: i64| { if n < 0 { return -1; } 1 };
                     if sign($2) < 0 { return "negative".to_owned(); }
                     u8::try_from($2)?.to_string() }
  | FAIL nothing failing ';' { $3 }
  | SPANS spans    { $2 }
  | DROP N word ';' { $3 }
  ;
word -> String : %empty { "w".to_owned() } ;
nothing : %empty ;
failing -> String : nothing N N nothing { Err("no")? } ;
spans -> String : nothing N { log.push(format!("{:?} {:?}", @2, @$)) } N[last] nothing
                   { format!("{:?} {:?} {:?} {:?}", @1, @last, @5, @$) } ;
