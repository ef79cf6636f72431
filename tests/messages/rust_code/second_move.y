%token <String> WORD
%token KEY
%fallback WORD KEY
%%
s -> (String, String) : WORD { pair($1, $1) } | KEY WORD { pair($2.clone(), $2) } ;
