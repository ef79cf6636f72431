%token N
%%
e : e - e
  | N , N
  | [ N N ]
  | N ) ;
# a comment
f : ( N ;
