%%
s : a ;
%inline a : 'x' b? ;
%inline b : 'y' a ;
