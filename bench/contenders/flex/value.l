%top{
#include "scanner.h"
}
%%
[][{},:] return yytext[0];
true return TRUE;
false return FALSE;
null return NUL;
\"([^"\\\x00-\x1f]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*\" { yylval->STRING = unescape(yytext, yyleng); return STRING; }
-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)? { yylval->NUMBER = strtod(yytext, NULL); return NUMBER; }
[ \t\r\n]+ ;
. fail("a lexical error");
