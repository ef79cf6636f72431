// After `raw` and `:`, the rest of the line is one token. Only the rules know which `:` that is.
%token <&'input str> WORD /[a-z]+/
%skip " "
%mode initial line { %token '\n' }
%mode line { %token <&'input str> REST /.+/ }
%mode digit-run { %token <&'input str> DIGITS /[0-9]+/ }
%%
lines -> Vec<&'input str> : entry* ;
entry -> &'input str
    : WORD ':' WORD '\n'                                        { $3 }
    | "raw" opener REST '\n'                                    { pop_mode!(); $3 }
    | '#' { push_mode!(line); switch_mode!(digit-run); } DIGITS { pop_mode!(); $3 }
    ;
opener : colon { push_mode!(line) } ;
colon : ':' ;
