// A typed tree takes the parameters that its values need, and has the traits that they have.
%generics {T: std::str::FromStr + Default}
%define api.ast.derive {Hash, Eq}
%token <T> N /[0-9]+/ { $text.parse().unwrap_or_default() }
%token <&'input str> W /[a-z]+/
%%
list : separated(item, ',')[items] #List ;
item : N #Number | word #Name | '(' list ')' #Nested ;
word : W #Word ;
%%
struct Count(usize);
impl<'tree, T: std::str::FromStr + Default + 'tree> ast::Visitor<'tree, T> for Count {
    fn visit_item_number(&mut self, _: &'tree ast::ItemNumber<T>) { self.0 += 1; }
}

pub fn check() {
    let trees = ["1,(a,2)", "1,(a,2)", "01,(a,2)"].map(|it| parse::<u8>(it).unwrap());
    assert_eq!(std::collections::HashSet::from(trees).len(), 2, "the spans count");
    let mut count = Count(0);
    ast::Visitor::visit_list(&mut count, &parse::<f64>("1,(a,2)").unwrap());
    assert_eq!(count.0, 2);
    let _: Option<ast::Word<'_>> = None;
}
