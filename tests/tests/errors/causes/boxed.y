%{ use super::failure; %}
%token <u8> BAD /!/ { Err(failure())? }
%%
s : 'a' { Err(failure())?; }
  | 'r' { yyerror!(failure()); }
  | BAD ;
