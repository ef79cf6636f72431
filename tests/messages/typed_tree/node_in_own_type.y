%token <u8> N
%%
s : p(t) #S ; t : N #T ; p(X) -> Rc<X> : X { Rc::new($1) } ;
