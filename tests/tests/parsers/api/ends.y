%token EOF 0 "end of file"
%token W
%%
lines -> u8 : %empty { 0 } | lines W end { $1 + 1 } ;
end : ';' | EOF ;
