%token ID SELECT FROM
%fallback ID SELECT FROM
%%
query -> usize : SELECT names FROM ID { $2 } ;
names -> usize : ID { 1 } | ID ',' names { 1 + $3 } ;
