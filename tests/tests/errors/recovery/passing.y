%token CLEAR ACCEPT
%%
top : CLEAR { yyclearin!() } | ACCEPT { yyaccept!() } | CLEAR '!' | ACCEPT '!' | error ;
