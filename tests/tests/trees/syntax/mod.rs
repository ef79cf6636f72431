//! `--actions tree`.

mod compiled;

use std::ops::Range;

use expect_test::expect;
use lrgen_runtime::Span;
use lrgen_runtime::tree::{self, Event, Node, Tree};
use lrgen_tests::inputs::input;
use statements::{Kind, Token};

lrgen_runtime::include_parser!(statements, "trees/syntax/statements.tree");
lrgen_runtime::include_parser!(mended, "trees/syntax/mended.tree");

fn recovered(text: &str) -> String {
    let (tree, errors) = statements::parse_recovering_file(text);
    let tree = tree.unwrap();
    assert_sound(&tree, text);
    format!("{} errors\n{tree:?}", errors.len())
}

/// Holds each way of walking against the others, and the tokens against the text.
#[track_caller]
fn assert_sound<K: tree::Kind>(tree: &Tree<'_, K>, text: &str) {
    assert_eq!(tree.to_string(), text);
    assert_eq!(tree.root().span(), Span::new(0, text.len()));
    let (mut open, mut met, mut offset) = (Vec::<Node<'_, K>>::new(), Vec::new(), 0);
    for event in tree.root().events() {
        if let Event::Enter(node) | Event::Token(node) = event {
            assert_eq!(
                (node.parent(), node.span().start),
                (open.last().copied(), offset)
            );
            met.push(node);
        }
        match event {
            Event::Enter(node) => {
                let is_error = |node: &Node<'_, K>| node.kind().name() == "error";
                assert!(node.ancestors().filter(is_error).count() <= 1, "{tree:?}");
                let parts: String = node.children().map(Node::text).collect();
                assert_eq!(parts, node.text());
                open.push(node);
            }
            Event::Token(token) => {
                assert!(
                    token
                        .span()
                        .range()
                        .all(|at| tree.token_at(at) == Some(token))
                );
                offset = token.span().end;
            }
            Event::Leave(node) => assert_eq!((Some(node), node.span().end), (open.pop(), offset)),
        }
    }
    assert!(tree.root().descendants().eq(met));
    assert_eq!(tree.token_at(text.len()), None);
}

#[test]
fn sugar_is_flattened_and_skipped_text_stands_between_nodes() {
    let text = " let é /* c */ = [1, 2+3,];\nk: 4;\n";
    let tree = statements::parse_file(text).unwrap();
    assert_sound(&tree, text);
    expect![[r#"
        file@0..35
          $skipped@0..1 " "
          type@1..28
            LET@1..4 "let"
            modifiers@4..4
            $skipped@4..5 " "
            ID@5..7 "é"
            $skipped@7..16 " /* c */ "
            '='@16..17 "="
            $skipped@17..18 " "
            sum@18..27
              '['@18..19 "["
              sum@19..20
                NUM@19..20 "1"
              ','@20..21 ","
              $skipped@21..22 " "
              sum@22..25
                sum@22..23
                  NUM@22..23 "2"
                '+'@23..24 "+"
                sum@24..25
                  NUM@24..25 "3"
              ','@25..26 ","
              ']'@26..27 "]"
            ';'@27..28 ";"
          $skipped@28..29 "\n"
          type@29..34
            pair@29..33
              ID@29..30 "k"
              ':'@30..31 ":"
              $skipped@31..32 " "
              sum@32..33
                NUM@32..33 "4"
            ';'@33..34 ";"
          $skipped@34..35 "\n""#]]
    .assert_eq(&format!("{tree:?}"));
}

#[test]
fn an_empty_input_is_a_root() {
    assert_eq!(recovered(""), "0 errors\nfile@0..0");
    assert_eq!(recovered(" "), "0 errors\nfile@0..1\n  $skipped@0..1 \" \"");
}

#[test]
fn an_error_holds_what_was_popped_and_what_was_discarded() {
    expect![[r#"
        1 errors
        file@0..18
          type@0..15
            broken@0..14
              error@0..14
                pair@0..6
                  ID@0..1 "k"
                  ':'@1..2 ":"
                  $skipped@2..3 " "
                  sum@3..6
                    sum@3..4
                      NUM@3..4 "1"
                    '+'@4..5 "+"
                    sum@5..6
                      NUM@5..6 "2"
                $skipped@6..7 " "
                LET@7..10 "let"
                $skipped@10..11 " "
                $invalid@11..12 "?"
                $skipped@12..13 " "
                ']'@13..14 "]"
            ';'@14..15 ";"
          $skipped@15..16 " "
          type@16..18
            '{'@16..17 "{"
            '}'@17..18 "}""#]]
    .assert_eq(&recovered("k: 1+2 let ? ]; {}"));
}

#[test]
fn any_input_that_recovers_is_kept_whole() {
    const PIECES: &[&str] = &[
        "let", "all", "é", "k:", "1", "+", "[", "]", ",", "=", ";", ";", "{", "}", " ", "\n", "?",
        "語", "/*", "*/", "let x=1;",
    ];
    let (mut random, mut parser) = (fastrand::Rng::with_seed(7), statements::ParserFile::new());
    let texts = Vec::from_iter((0..3000).map(|_| {
        let pieces = (0..random.usize(..14)).map(|_| *random.choice(PIECES).unwrap());
        pieces.chain([";"]).collect::<String>()
    }));
    let mut with_errors = 0;
    for text in &texts {
        let (Some(tree), errors) = parser.parse_recovering(text) else {
            continue;
        };
        assert_sound(&tree, text);
        let has_error = tree.root().descendants().any(|it| it.kind() == Kind::error);
        assert_eq!(has_error, !errors.is_empty(), "{text:?}");
        with_errors += usize::from(has_error);
        let shown = tree
            .root()
            .tokens()
            .filter(|it| !matches!(it.kind(), Kind::Skipped | Kind::Invalid));
        let scanned = statements::scan(text).flatten();
        let scanned = scanned.map(|(token, span)| (token.name(), span));
        assert!(
            shown.map(|it| (it.kind().name(), it.span())).eq(scanned),
            "{text:?}"
        );
    }
    assert!(with_errors > 1000, "only {with_errors} recovered");
}

#[test]
fn repair_inserts_empty_tokens_and_keeps_what_it_deletes() {
    let text = "f(a  g() ) ;?? ";
    let (tree, errors) = mended::parse_recovering(text);
    assert_sound(tree.as_ref().unwrap(), text);
    expect![[r#"
        2 errors
        calls@0..15
          call@0..10
            NAME@0..1 "f"
            '('@1..2 "("
            NAME@2..3 "a"
            ','@3..3 ""
            $skipped@3..5 "  "
            call@5..8
              NAME@5..6 "g"
              '('@6..7 "("
              ')'@7..8 ")"
            $skipped@8..9 " "
            ')'@9..10 ")"
          $skipped@10..11 " "
          ';'@11..12 ";"
          error@12..14
            $invalid@12..14 "??"
          $skipped@14..15 " ""#]]
    .assert_eq(&format!("{} errors\n{:?}", errors.len(), tree.unwrap()));
}

#[test]
fn whatever_repair_deletes_or_pops_is_in_an_error() {
    const PIECES: &[&str] = &[
        "f", "(", "(", ")", ")))", ",", ",,,,", ";", " ", "?", "f(a);",
    ];
    let mut random = fastrand::Rng::with_seed(5);
    for _ in 0..1000 {
        let pieces = (0..random.usize(..24)).map(|_| *random.choice(PIECES).unwrap());
        let text: String = pieces.collect();
        let tree = mended::parse_recovering(&text).0.unwrap();
        assert_sound(&tree, &text);
        let mut kept = String::new();
        for token in tree.root().tokens() {
            match token.kind() {
                mended::Kind::Skipped => assert_eq!(token.text().trim(), "", "{text:?}"),
                _ if token
                    .ancestors()
                    .any(|node| node.kind() == mended::Kind::error) => {}
                kind => kept.extend([&kind.name().replace("NAME", "f").replace('\'', ""), " "]),
            }
        }
        assert!(mended::parse(&kept).is_ok(), "{text:?} became {kept:?}");
    }
}

#[test]
fn outside_tokens_make_a_tree_that_can_be_given_its_text() {
    let text = "  NUM + [ ] ";
    let tree = statements::parse_tokens_sum(input!(statements, text)).unwrap();
    assert_eq!(
        (tree.to_string().as_str(), tree.text()),
        ("NUM '+' '[' ']'", None)
    );
    expect![[r#"
        sum@2..11
          sum@2..5
            NUM@2..5
          '+'@6..7
          sum@8..11
            '['@8..9
            ']'@10..11"#]]
    .assert_eq(&format!("{tree:?}"));
    assert_sound(&tree.with_text(text), text);

    let mut parser = statements::ParserSum::new();
    for (token, span) in input!(statements, text) {
        parser.push(token, span).unwrap();
    }
    assert_eq!(parser.finish().unwrap(), tree);
}

#[test]
fn spans_that_do_not_fit_the_text_lose_none_of_it() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..500 {
        let mut span = || Range {
            start: random.usize(..14),
            end: random.usize(..14),
        };
        let tokens = [Token::NUM, Token::Plus, Token::NUM].map(|token| (token, span()));
        let tree = statements::parse_tokens_sum(tokens).unwrap();
        assert_sound(&tree.with_text("é + 語 + 1"), "é + 語 + 1");
    }
}

#[test]
fn no_depth_overflows_the_stack() {
    const DEPTH: usize = 200_000;
    let text = "1+".repeat(DEPTH) + "1";
    let tree = statements::parse_sum(&text).unwrap();
    assert_eq!(tree.token_at(0).unwrap().ancestors().count(), DEPTH + 2);
    assert_eq!(tree.root().events().count(), 6 * DEPTH + 3);
    assert_eq!(tree.clone(), tree);
    assert_eq!(tree.to_string(), text);
    let shallower = statements::parse_sum(&text[..2001]).unwrap();
    assert!(format!("{shallower:?}").contains(" [1001] NUM@0..1"));
}

#[test]
fn a_kind_is_found_by_its_number() {
    for (number, &kind) in Kind::all().iter().enumerate() {
        assert_eq!(kind as usize, number);
    }
    let names = [Kind::ALL, Kind::Plus, Kind::r#type, Kind::pair].map(Kind::name);
    assert_eq!(names, ["ALL", "'+'", "type", "pair"]);
}
