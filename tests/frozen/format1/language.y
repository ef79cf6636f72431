/* A scanner with modes, yacc's recovery, sugar, and every form of action. */
%{
type Log = Vec<String>;
%}
%union { number: i64, text: String }
%parse-param {log: &mut Log} {scale: i64}

%fragment digits /[0-9]+/
%token <number> NUM "number" /{digits}/ { $text.parse()? }
%token <&'input str> NAME "name" /[a-z]+/
%token ARROW /-+>/
%token EOF 0 "end of file"
%keywords PRINT RAW STOP FAIL
%fallback NAME PRINT
%skip /[ \n]+/
%mode initial comment { %skip "/*" %push(comment) }
%mode comment { %skip "*/" %pop %skip /(?s)./ }
%mode line { %token <text> REST /[^;]+/ }

%nonassoc '<'
%left '+' '-'
%right '*'
%precedence NEG
%type <number> expr
%type <text> statement
%start program expr

%%
program -> Vec<String> : (statement end)* ;
end : ';' | '.' EOF ;
statement
    : PRINT trailing(expr, ',')[all]              { format!("{:?} at {:?}", $all, @$) }
    | '$' NAME <usize>{ $2.len() } ARROW NUM?     { $$ = format!("{} {} {:?}", $2, $3, $5); }
    | RAW { push_mode!(line) } REST { pop_mode!() } { $REST }
    | '{' pair(NAME, NUM)+ '}'                    { format!("{:?}", $2) }
    | FAIL                                        { yyerror!("failed") }
    | STOP                                        { yyabort!() }
    | error                                       { log.push($1.message()); format!("{} {:?}", yyrecovering!(), @1) }
    | '!' error                                   { yyclearin!(); yyerrok!(); "cleared".to_owned() }
    ;
pair(K, V) -> (K, V) : K '=' V { ($K, $V) } ;
expr : NUM                  { $1 * scale }
     | expr op expr         { $op($1, $3).ok_or("overflow")? }
     | expr '<' expr        { i64::from($1 < $3) }
     | '-' expr %prec NEG   { -$2 }
     | '(' expr ')'         { $2 }
     ;
%inline op -> fn(i64, i64) -> Option<i64>
     : '+' { i64::checked_add } | '-' { i64::checked_sub } | '*' { i64::checked_mul } ;
