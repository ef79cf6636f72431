%token A
%%
s : A => { 1 }
  | 'b' -> { 2 }
  | [ A ] t ;
t : A => f(1) | A A =>? g() ;
