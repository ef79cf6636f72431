%define parse.tarce
%define lr.type ilr
%define parse.lac full
%define parse.lac none
%expect many
%token <u8> A "a"
%token <u16> A
%token B "a"
%nterm B
%start A
%type <u8> lsit
%prec A
%%
list : A %prec list | B %prec HIGH | %empty A ;
