%parse-param {log: &mut Vec<&'static str>}
%token W OK CLEAR RAISE ABORT ACCEPT
%%
items : %empty | items item ;
item : W { log.push(if YYRECOVERING() { "quiet" } else { "loud" }) }
     | error ';' { log.push("recovered") }
     | OK error ';' { yyerrok; }
     | CLEAR error { yyclearin; yyerrok; log.push("YYERROR
"); }
     | RAISE { if !log.is_empty() { return; } YYERROR; }
     | ABORT '!'? { YYABORT; }
     | ACCEPT { YYACCEPT } ;
