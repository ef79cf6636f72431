%token <u64> NUMBER /[0-9]+/ { $text.parse()? }
%skip /\s+/
%type <u64> sum term
%%
sum  : sum '+' term { $1 + $3 } | term ;
term : '(' sum ')' { $2 } | NUMBER ;
