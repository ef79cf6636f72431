%token Self self crate gen EOF Error a.b a-b a_b Plus name
%type <u8> type fn.arg fn-arg fn_arg match _
%%
type : match | fn.arg | fn-arg | fn_arg | _ | a.b a-b a_b Plus '+' "<=" "else if" name { 6 } ;
match : Self { 1 } ;
fn.arg : self { 2 } ;
fn-arg : crate { 3 } ;
fn_arg : gen { 4 } ;
_ : EOF Error { 5 } ;
