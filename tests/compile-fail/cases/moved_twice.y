%token <String> WORD
%%
pair -> [String; 2] : WORD { [$1, $1] } ;
