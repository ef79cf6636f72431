%token <u8> N
%type <u8> sum
%%
sum : sum '+' sum        { $sum }
    | N[left] '-' N[right] { $lfet - $N }
    | '(' { $2; $N; } N ')'  { @5 }
    | %empty             { $1 } ;
