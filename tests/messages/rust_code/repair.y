%define parse.repair
%token <u8> A B C
%token D
%insert A { $text.len() as u8 }
%insert B { 1 + }
%insert C { yyerrok!(); 0 }
%insert D { 0 }
%%
s : A B C D | error D ;
