/* Repair of a text whose scanner an action steers. */
%define parse.repair
%define parse.repair-limit 10000
%token <&str> WORD /[a-z]+/
%skip " "
%mode raw { %token <&str> REST /[^;]+/ %switch(initial) }
%%
items -> Vec<&str> : (item ';')* ;
item -> &str : '(' WORD ')' { $2 } | '!' { switch_mode!(raw) } REST { $3 } ;
