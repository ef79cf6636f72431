%token A B
%%
s : pair(A) | pair (A B) | separated(A) | seperated(A, B) | A(B) ;
pair(K, V) : K V ;
pair(K) : K ;
unused(X) : X Y ;
