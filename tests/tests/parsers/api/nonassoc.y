%token N
%nonassoc '~'
%left '+'
%%
e -> String : e '~' e { format!("({}~{})", $1, $3) } | e '+' e { format!("({}+{})", $1, $3) } | N { "N".to_owned() } ;
