//! The typed tree. What lrgen says of misused labels is recorded in `tests/messages/typed_tree`.

mod random;

use expect_test::expect;
use lrgen_runtime::{ErrorKind, Span};

use shapes::ast::{self, Visitor};

lrgen_runtime::include_parser!(shapes, "trees/typed/shapes");
lrgen_runtime::include_parser!(names, "trees/typed/names");

#[test]
fn fields_keep_values_and_leave_punctuation_out() {
    let program = shapes::parse_program("let mut x !! = (1); let y;").unwrap();
    let Ok([ast::Stmt::Let(first), ast::Stmt::Let(second)]) = <[_; 2]>::try_from(program.body)
    else {
        panic!("these are two bindings");
    };
    let one = ast::ExprNumber {
        num: 1,
        span: Span::new(16, 17),
    };
    let wanted = ast::StmtLet {
        keyword: Span::new(0, 3),
        mutable: true,
        name: "x",
        bangs: 2,
        value: Some(ast::Expr::Number(one)),
        span: Span::new(0, 19),
    };
    assert_eq!(first.clone(), wanted);
    assert_ne!(second, wanted);
    expect![[r#"StmtLet { keyword: 20..23, mutable: false, name: "y", bangs: 0, value: None, span: 20..26 }"#]].assert_eq(&format!("{second:?}"));
}

/// It is the compiler that checks these types.
#[test]
fn only_recursion_is_boxed() {
    use ast::{Chain, Expr, Stmt};
    type Boxed<'a> = Box<Expr<'a>>;
    let _: fn(ast::ExprBinary<'_>) -> (Boxed<'_>, ast::Operator) = |it| (it.left, it.operator);
    let _: fn(ast::ExprRange<'_>) -> (Boxed<'_>, Boxed<'_>) = |it| it.range;
    let _: fn(ast::ExprTwice<'_>) -> Option<Boxed<'_>> = |it| it.twice;
    let _: fn(ast::ExprCall<'_>) -> Vec<Expr<'_>> = |it| it.arguments;
    let _: fn(ast::ExprMap<'_>) -> Vec<(&str, Expr<'_>)> = |it| it.pairs;
    let _: fn(ast::StmtIf<'_>) -> (Expr<'_>, Option<Vec<Stmt<'_>>>) = |it| (it.expr, it.otherwise);
    let rest: Option<Box<Chain<'_>>> = shapes::parse_chain("a.b").unwrap().rest;
    assert!(matches!(
        rest.as_deref(),
        Some(Chain {
            id: "b",
            rest: None,
            ..
        })
    ));
}

#[test]
fn a_label_is_shared_by_name_and_precedence_survives() {
    fn show(expr: &ast::Expr<'_>, text: &str) -> String {
        let ast::Expr::Binary(it) = expr else {
            return text[expr.span().range()].to_owned();
        };
        let operator = &text[it.operator.span().range()];
        format!(
            "({operator} {} {})",
            show(&it.left, text),
            show(&it.right, text)
        )
    }
    let shown = |text| show(&shapes::parse_expr(text).unwrap(), text);
    assert_eq!(shown("1 + 2 * (+3 + f(4))"), "(+ 1 (* 2 (+ 3 f(4))))");
    assert_eq!(shown("1 - ~* 2"), "(* 2 1)");
}

/// The numbers and names that it meets, except in calls.
#[derive(Default)]
struct Leaves<'tree> {
    numbers: Vec<i64>,
    names: Vec<&'tree str>,
    invalid: Vec<Span>,
}

impl<'tree> Visitor<'tree> for Leaves<'tree> {
    fn visit_expr_number(&mut self, node: &'tree ast::ExprNumber) {
        self.numbers.push(node.num);
    }

    fn visit_name(&mut self, node: &'tree &'tree str) {
        self.names.push(node);
    }

    fn visit_stmt_invalid(&mut self, node: &'tree ast::StmtInvalid) {
        self.invalid.push(node.span);
    }

    fn visit_expr_call(&mut self, _: &'tree ast::ExprCall<'tree>) {}
}

#[test]
fn the_visitor_reaches_every_node_in_order_unless_overridden() {
    let text = "1 1; let a = <1:2>; if @3 { [k=4 l=b] * 5; f(0); } else { 6; }";
    let (program, errors) = shapes::parse_recovering_program(text);
    let (program, mut leaves) = (program.unwrap(), Leaves::default());
    (&mut leaves as &mut dyn Visitor<'_>).visit_program(&program);
    assert_eq!(leaves.numbers, [1, 2, 3, 4, 5, 6]);
    assert_eq!(leaves.names, ["a", "b"]);
    assert_eq!((leaves.invalid, errors.len()), (vec![Span::new(0, 4)], 1));
}

#[test]
fn a_tree_too_deep_to_drop_is_never_built() {
    let chain = |levels: usize| "1+".repeat(levels - 1) + "1";
    let (deepest, hostile) = (chain(1000), chain(1_000_000));
    let (expr, mut leaves) = (shapes::parse_expr(&deepest).unwrap(), Leaves::default());
    leaves.visit_expr(&expr);
    assert_eq!(leaves.numbers.len(), 1000);
    assert_eq!(expr.clone(), expr);
    assert_eq!(format!("{expr:?}").matches("ExprBinary").count(), 999);

    let error = shapes::parse_expr(&hostile).unwrap_err();
    assert_eq!(
        (error.kind(), error.span()),
        (ErrorKind::TooDeep, Span::new(0, 2001))
    );
    assert_eq!(
        error.message(),
        "nested too deeply: the tree's depth limit is 1000 levels"
    );
    let to_the_right = "a.".repeat(100_000) + "a";
    assert_eq!(
        shapes::parse_chain(&to_the_right).unwrap_err().kind(),
        ErrorKind::TooDeep
    );
}

#[test]
fn lists_parentheses_and_discarded_nodes_add_no_depth() {
    let wide = format!("f({}1);", "1+1,".repeat(3000)).repeat(2);
    assert_eq!(shapes::parse_program(&wide).unwrap().body.len(), 2);
    let wrapped = "(".repeat(3000) + "1" + &")".repeat(3000);
    assert_eq!(shapes::parse_expr(&wrapped).unwrap().span().start, 3000);
    let discarded = "1+".repeat(999) + "1 1;";
    assert_eq!(
        shapes::parse_recovering_program(&discarded)
            .0
            .unwrap()
            .body
            .len(),
        1
    );
}

#[test]
fn names_clash_with_nothing_and_values_need_no_trait() {
    use names::Token::{ArgList, Dot, LParen, RParen, Semicolon, r#type};
    let parse = |tokens: Vec<_>| names::parse_tokens(tokens.into_iter().map(|it| (it, 0..1)));
    let token: names::ast::Token<'_> =
        parse(vec![r#type(names::Option(1)), ArgList(&2), Semicolon, Dot])
            .ok()
            .unwrap();
    let Some(names::ast::String::Self_(string)) = token.string else {
        panic!("there is a string");
    };
    assert_eq!((string.r#type.0, *string.arg_list), (1, 2));
    assert!(matches!(token.self_[..], [names::ast::Self_::Error(_)]));
    assert_eq!(
        format!("{:?}", token.Box.fn_arg),
        "OptionNone { span: 1..1 }"
    );

    let too_deep = parse(vec![LParen, LParen, Semicolon, RParen, RParen, Dot]);
    assert_eq!(too_deep.err().unwrap().kind(), ErrorKind::TooDeep);
}
