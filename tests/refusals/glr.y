%glr-parser
%%
s : 'a' ;
