%token U1 U2 A U3 B
%%
s      : first | stuck ;
orphan : U2 last ;
stuck  : U3 stuck ;
first  : A last ;
last   : B ;
%inline spare : A ;
