%parse-param {log: &mut Vec<&'static str>}
%token W OK CLEAR RAISE OWN ABORT LOOP STUCK
%%
items : %empty | items item ;
item : W { log.push(if yyrecovering!() { "quiet" } else { "loud" }) }
     | error ';' { log.push("recovered") }
     | OK error ';' { yyerrok!() }
     | CLEAR error { yyclearin!(); yyerrok!(); }
     | RAISE { yyerror!() }
     | OWN { yyerror!("mine") }
     | ABORT { yyabort!() }
     | LOOP again
     | STUCK stuck '!' ;
again : error { yyerror!() } ;
stuck : %empty | stuck error { yyerrok!() } ;
