%token <&'input str> W /[a-z\p{Greek}]+/
%token UNUSED "!"
%skip / +/
%%
rows -> Vec<&'input str>
    : %empty                { Vec::new() }
    | rows W '=' W ';'      { $1.push($2); $1 }
    | rows error ';'
    ;
