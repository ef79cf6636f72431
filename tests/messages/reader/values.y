%define lr.state-limit 0
%define lr.search-limit many
%define scanner.state-limit 4294967296
%define parse.stack-limit 0
%define parse.trace yes
%define lr.default-reduction all
%token A 0 B 0
%start T
%%
s : A B ;
