%token N
%left OP
%%
e : e op e %prec OP | e '+' e | N ;
op : OP ;
