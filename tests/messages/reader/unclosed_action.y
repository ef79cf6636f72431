%%
s : 'a' { if true { f(); }
  | 'b' ;
