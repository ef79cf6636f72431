%token <u32> N
%type <u32> sum
%%
sum : N
    | sum '+' N {
        let total = $1 + $3;
        total.to_string()
    } ;
