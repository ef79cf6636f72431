%define parse.repair
// Low, so that repair also has to skip and pop.
%define parse.repair-limit 300
%token NAME /[a-z]+/
%skip / +/
%%
calls : (call ';')* ;
call  : NAME '(' separated((NAME | call), ',') ')' ;
