//! What users have stored keeps working: parsers of format 1 run on today's runtime, and their
//! grammars give parsers today that do the same.

/// The same tests for the stored parsers and for those generated now.
macro_rules! tests {
    () => {
        use lrgen_runtime::{EditKind, ErrorKind};

        use lrgen_tests::inputs::input;

        pub enum Lexeme {
            Digit(u8),
            Comma,
            Open,
            Close,
        }

        #[test]
        fn text_becomes_values() {
            let text = "PRINT 1 + 2 * -3, 4,; /* a /* b */ */ $print --> 7; raw x y; {a=1 b=2}.";
            let statements = language::parse_program(text, &mut Vec::new(), 2).unwrap();
            assert_eq!(
                statements,
                [
                    "[-22, 8] at 0..20",
                    "print 5 Some(7)",
                    " x y",
                    r#"[("a", 1), ("b", 2)]"#
                ]
            );
            let tokens = language::scan("1--2");
            assert_eq!(
                language::parse_tokens_expr(tokens, &mut Vec::new(), 1).unwrap(),
                3
            );
        }

        #[test]
        fn errors_are_exact_and_recovered() {
            let error = language::parse_expr("1 < 2 < 3", &mut Vec::new(), 1).unwrap_err();
            assert_eq!((error.span().start, error.expected().len()), (6, 4));

            let mut log = Vec::new();
            let (value, errors) =
                language::parse_recovering_program("print ? 1; ! x; fail; print 1;", &mut log, 1);
            assert_eq!(
                value.unwrap(),
                ["true 0..9", "cleared", "true 16..20", "[1] at 22..29"]
            );
            let kinds = Vec::from_iter(errors.iter().map(language::Error::kind));
            assert_eq!(kinds, [ErrorKind::BadText, ErrorKind::Action]);
            assert_eq!(log.last().unwrap(), "failed");
            assert_eq!(
                language::parse_program("stop;", &mut log, 1)
                    .unwrap_err()
                    .kind(),
                ErrorKind::Action
            );
        }

        #[test]
        fn outside_tokens_are_repaired() {
            use Lexeme::{Close, Comma, Digit, Open};
            let spanned = |tokens: Vec<Lexeme>| tokens.into_iter().zip((0..).map(|at| at..at + 1));
            let (value, errors) =
                repairing::parse_tokens_recovering(spanned(vec![Open, Digit(1), Comma, Close]));
            assert_eq!(
                (value.unwrap(), errors[0].repairs()[0].edits()[0].kind),
                (vec![1, 0], EditKind::Insert)
            );
            let error = repairing::parse_tokens(spanned(vec![Open, Digit(12), Close])).unwrap_err();
            assert_eq!(error.into_action_error(), Some(12));
        }

        #[test]
        fn text_is_repaired_across_a_change_of_mode() {
            let (value, errors) = steered::parse_recovering("(a; !) (; (b);");
            assert_eq!(value.unwrap(), ["a", ") (", "b"]);
            assert_eq!(errors[0].repairs()[0].to_string(), r#"insert ")""#);
        }

        #[test]
        fn the_push_parser_traces_and_is_limited() {
            let (mut parser, (sender, events)) =
                (traced::Parser::new(), std::sync::mpsc::channel());
            parser.trace(move |event| sender.send(event).unwrap());
            for (token, span) in input!(traced, "IF X") {
                parser.push(token, span).unwrap();
            }
            assert_eq!(Vec::from_iter(parser.expected()), ["ELSE", "end of input"]);
            assert_eq!(
                (parser.finish().unwrap(), events.try_iter().count()),
                (2, 8)
            );
            assert_eq!(
                traced::parse_tokens(input!(traced, "IF DONE X")).unwrap(),
                100
            );
            assert_eq!(
                traced::parse_tokens(input!(traced, "IF IF IF IF IF X"))
                    .unwrap_err()
                    .kind(),
                ErrorKind::TooDeep
            );
        }

        #[test]
        fn trees_are_built() {
            let typed::ast::Expr::Call(call) = typed::parse("été(1 + 2, 3)").unwrap() else {
                panic!("no call")
            };
            assert_eq!(
                (call.word, call.args.len(), call.span.range()),
                ("été", 2, 0..15)
            );
            assert_eq!(
                typed::parse("1+1+1+1+1").unwrap_err().kind(),
                ErrorKind::TooDeep
            );

            let text = "print /* one */ 1 ? ; {a=1};";
            let tree = language_tree::parse_recovering_program(text).0.unwrap();
            assert_eq!(tree.to_string(), text);
            assert_eq!(
                tree.root()
                    .descendants()
                    .filter(|node| node.kind() == language_tree::Kind::error)
                    .count(),
                1
            );
        }
    };
}

mod stored {
    macro_rules! stored {
        ($($name:ident),*) => {$(
            mod $name {
                include!(concat!("../../frozen/format1/", stringify!($name), ".rs"));
            }
        )*};
    }
    stored!(language, language_tree, repairing, steered, traced, typed);
    tests!();
}

mod generated_now {
    use lrgen_runtime::include_parser;

    include_parser!(language, "format1/language");
    include_parser!(language_tree, "format1-trees/language");
    include_parser!(repairing, "format1/repairing");
    include_parser!(steered, "format1/steered");
    include_parser!(traced, "format1/traced");
    include_parser!(typed, "format1/typed");
    tests!();
}
