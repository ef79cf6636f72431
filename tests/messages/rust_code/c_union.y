%union { text: String, /* a count */ int n; }
%token <n> A
%type <n> s
%%
s : A { let x = $1; x } ;
