%token A /a/i
%token B r"[0-9/]+"
%token C [0-9]+ { 1 }
%token D \d+
%fragment f /a/b
%skip [ \t]+
%skip /x/is
%%
s : A B C D | "a".."z" . ;
t : 'a'..='z' | 'a'-'z' | r#"a"b"# ;
