%{
/// Neither `Clone`, `Default` nor `Debug`.
pub struct Counted(#[allow(dead_code)] pub std::rc::Rc<()>);
%}
%define parse.stack-limit 50
%token <Counted> V
%token FAIL PANIC RAISE ACCEPT
%type <Counted> item
%type <Vec<Counted>> list
%%
list : %empty { Vec::new() } | list item { $1.push($2); $1 } | list error ';' { $1 } ;
item : V | '(' V list ')' { $2 } | '[' V FAIL { Err("failed")? } | '[' V PANIC { panic!("on purpose") }
     | '[' V RAISE { yyerror!() } | '[' V ACCEPT { yyaccept!(vec![$2]) } ;
