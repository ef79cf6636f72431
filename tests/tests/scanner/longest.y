%token IN /in|into/
%token OP /<|<=/
%token ID /[a-z]+/
%skip / +/
%%
s : %empty | s IN | s OP | s ID ;
