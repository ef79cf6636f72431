// A rule's parameter stands for a type only where Rust expects one, and does so in actions too.
%{
enum Entry { Item(usize) }
#[allow(non_snake_case)] struct Named { Item: usize }
%}
%token <i64> N /[0-9]+/ { $text.parse()? }
%token <&'input str> W /[a-z]+/
%skip / /
%%
s -> (Vec<i64>, usize, usize) : many(N) ';' size(N) size(W) { ($1.collect(), $3, $4) } ;
many(Item) -> Box<dyn Iterator<Item = Item>>
    : Item+ { let mut all = Vec::<Item>::new(); all.extend($1); Box::new(all.into_iter()) } ;
size(Item) -> usize
    : Item { let _: Item = $1; let Entry::Item(size) = Entry::Item(size_of::<Item>()); Named { Item: size }.Item } ;
%%
pub fn check() {
    assert_eq!(parse("1 2; 3 w"), Ok((vec![1, 2], 8, size_of::<&str>())));
}
