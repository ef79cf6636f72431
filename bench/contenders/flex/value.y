/* JSON text to a value with flex and Bison, in one translation unit. */

%code requires {
#include "value.h"
}
%code {
#define YY_DECL static inline int yylex(YYSTYPE *yylval)
#include "scanner.c"

static void yyerror(struct value *result, const char *message) {
  (void)result;
  fail(message);
}
}
%define api.pure full
%define api.value.type union
%parse-param {struct value *result}
%token <struct string> STRING
%token <double> NUMBER
%token TRUE FALSE NUL
%type <struct value> value
%type <struct list> members elements

%%
top      : value            { *result = $1; } ;
value    : STRING           { $$ = (struct value){IS_STRING, .string = $1}; }
         | NUMBER           { $$ = (struct value){IS_NUMBER, .number = $1}; }
         | TRUE             { $$.kind = IS_TRUE; }
         | FALSE            { $$.kind = IS_FALSE; }
         | NUL              { $$.kind = IS_NULL; }
         | '{' '}'          { $$ = (struct value){IS_OBJECT, .list = {0}}; }
         | '{' members '}'  { $$ = (struct value){IS_OBJECT, .list = $2}; }
         | '[' ']'          { $$ = (struct value){IS_ARRAY, .list = {0}}; }
         | '[' elements ']' { $$ = (struct value){IS_ARRAY, .list = $2}; } ;
members  : STRING ':' value
           { $$ = push((struct list){0}, &(struct member){$1, $3}, sizeof(struct member)); }
         | members ',' STRING ':' value
           { $$ = push($1, &(struct member){$3, $5}, sizeof(struct member)); } ;
elements : value              { $$ = push((struct list){0}, &$1, sizeof $1); }
         | elements ',' value { $$ = push($1, &$3, sizeof $3); } ;
%%

int main(int argc, char **argv) {
  struct job job = job_from_arguments(argc, argv);
  for (int run = 0; run < job.runs; run++) {
    struct value value;
    uint64_t start = now();
    YY_BUFFER_STATE buffer = yy_scan_buffer(job.input, job.length + 2);
    yyparse(&value);
    yy_delete_buffer(buffer);
    uint64_t time = now() - start;
    report(time, consume(value));
  }
}
