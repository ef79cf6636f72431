%token W UNUSED
%%
rows -> Vec<String> : %empty { Vec::new() } | rows row { $1.push($2); $1 } ;
row -> String : W '=' W ';' { "row".to_owned() }
    | error ';' { format!("{:?} for {:?}", @1, $1.span()) }
    | '(' error ':' rows ')' { format!("{:?} around {}", $2.span(), $4.len()) } ;
