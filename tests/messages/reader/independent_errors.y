%tokne LOST
%token NUM
%left '+'
%right '+'
%%
expr : expr '+' trem   { $1 + $4 }
     | term LOST
     | PLUS ;
term : NUM ;
NUM  : term ;
