%%
s -> Vec<_> : t { vec![$1] } ;
t -> impl Copy : 'a' { 1 } ;
