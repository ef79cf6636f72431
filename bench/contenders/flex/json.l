%top{
#include "scanner.h"
}
%%
"{"        return 1;
"}"        return 2;
"["        return 3;
"]"        return 4;
","        return 5;
":"        return 6;
"true"     return 7;
"false"    return 8;
"null"     return 9;
\"([^"\\\x00-\x1f]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*\" return 10;
-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)? return 11;
[ \t\r\n]+ ;
. fail("a lexical error");
%%
#include "scan.h"
