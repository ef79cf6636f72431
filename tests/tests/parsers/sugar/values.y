%token <i32> N
%token W
%type <String> s
%%
s : 'o' N? N[last] W?              { format!("{:?} {} {:?}", $2, $last, $4) }
  | 'l' N* ';' (W N)+              { format!("{:?} {:?}", $N, $4) }
  | 't' ('-'? N ':' N)*            { format!("{:?}", $2) }
  | 'g' (N | '-' N { -$2 })*       { format!("{:?}", $2) }
  | 'b' <bool>('+' { true } | '-' { false })?   { format!("{:?}", $2) }
  | 's' separated(N, ',') ';' separated1(N+, ',') ';' trailing(N, ',')
                                   { format!("{:?} {:?} {:?}", $2, $4, $6) }
  | 'p' pair(N, pair(N+, N))+      { format!("{:?}", $2) }
  | '@' W? (N N)? W                { format!("{:?}", [@2, @3, @$].map(|it| it.start..it.end)) }
  | 'm' N? W? <i32>{ $2.take().unwrap_or(0) } ';' N   { format!("{:?} {} {}", $2, $4, $6) }
  | 'k' N? W? N <i32>{ *$4 + 1 } ';'   { format!("{:?} {}", $2, $5) }
  ;
pair(K, V) -> (K, V) : '(' K? ':' V ')' { ($2.unwrap(), $4) } ;
