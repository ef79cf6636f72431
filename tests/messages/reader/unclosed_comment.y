%%
s : 'a' { let x = 1; /* see data/*.txt */ x } ;
t : 'b' { "it's" ;
