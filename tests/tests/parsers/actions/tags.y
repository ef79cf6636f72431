%token <::std::collections::BTreeMap<u8, Vec<Vec<u8>>>> M
%token <Box<dyn Iterator<Item = (u8, &'static str)>>> I
%token <Box<dyn Fn(u8) -> Option<u8> + 'static>> F
%token <<u8 as std::ops::Add>::Output> Q
%token <[u8; 8 >> 1]> R
%token <for<'x> fn(&'x str) -> &'x str> H
%type <usize> s
%%
s : M I F Q R H { $1.len() + $2.count() + usize::from($3($4).unwrap_or(0)) + $5.len() + $6(" a ").len() } ;
