// A group in a list or an option takes its type from the rule that passes it on.
%token <&'input str> ID /[a-z]+/
%skip / /
%start lens first nested
%%
lens -> Vec<usize> : (ID { $1.len() })+ ;
first -> Option<char> : '=' (ID { $1.chars().next().ok_or("empty")? })? { $2 } ;
nested -> Option<Vec<bool>> : (separated1((ID { $1.len() > 1 }), ','))? ;
%%
pub fn check() {
    assert_eq!(parse_lens("a bcd"), Ok(vec![1, 3]));
    assert_eq!(parse_first("=xy"), Ok(Some('x')));
    assert_eq!(parse_nested("a,bc"), Ok(Some(vec![false, true])));
}
