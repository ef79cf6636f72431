%token <i64> NUM
%token <String> NAME
%%
s : ( NUM | NAME ) ';'
  | '=' ( NUM | '-' ) { drop($2) } ;
