%token <u8> N
%%
s : N #S ;
%%
mod ast {}
