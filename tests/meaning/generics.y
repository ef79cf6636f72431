// One grammar serves two builders, by every way of parsing.
%{
pub trait Builder {
    type Node;
    fn number(&mut self, value: i64) -> Self::Node;
    fn add(&mut self, left: Self::Node, right: Self::Node) -> Self::Node;
}
%}
%generics {B: Builder}
%parse-param {builder: &mut B}
%token <i64> N /[0-9]+/ { $text.parse()? }
%left '+'
%%
sums -> Vec<B::Node> : separated(sum, ';') ;
sum -> B::Node
    : N { builder.number($1) }
    | sum '+' sum { builder.add($1, $3) }
    | '(' error ')' { builder.number(0) } ;
%%
struct Value;
impl Builder for Value {
    type Node = i64;
    fn number(&mut self, value: i64) -> i64 { value }
    fn add(&mut self, left: i64, right: i64) -> i64 { left + right }
}

/// Its nodes borrow, and have no trait at all.
struct Text<'a>(&'a str);
struct Bare<'a>(String, &'a str);
impl<'a> Builder for Text<'a> {
    type Node = Bare<'a>;
    fn number(&mut self, value: i64) -> Bare<'a> { Bare(value.to_string(), self.0) }
    fn add(&mut self, left: Bare<'a>, right: Bare<'a>) -> Bare<'a> { Bare(left.0 + left.1 + &right.0, self.0) }
}

pub fn check() {
    assert_eq!(parse("1+2;3", &mut Value), Ok(vec![3, 3]));
    let plus = String::from(" plus ");
    assert_eq!(parse("1+2", &mut Text(&plus)).ok().unwrap()[0].0, "1 plus 2");

    let (sums, errors) = parse_recovering("1+(+);4", &mut Value);
    assert_eq!((sums, errors.len()), (Some(vec![1, 4]), 1));

    let mut parser = Parser::new();
    for token in [Token::N(1), Token::Plus, Token::N(5)] {
        parser.push(token, 0..1, &mut Value).unwrap();
    }
    assert!(parser.is_complete());
    assert_eq!(parser.finish(&mut Value), Ok(vec![6]));
}
