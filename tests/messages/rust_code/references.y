%token <u8> N
%token SEMI
%type <u8> s typed
%%
s : N SEMI { $2 }
  | untyped { $0 }
  | typed { $$ = 1; } SEMI N { $4 }
  | N { }[mid] ('a' | 'b') two(N) { $mid + $3 + $4 }
  ;
untyped : '!' { $$ = 1; } ;
typed : '(' N ')' | '?' empty { $2 } ;
empty -> u8 : %empty ;
two(X) : X X ;
