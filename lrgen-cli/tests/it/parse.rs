//! `lrgen parse`.

use expect_test::expect;
use serde_json::json;

use crate::support::{Folder, Json, table};

const LISTS: &str = r#"
%token NUM "number" /[0-9]+/
%token ID "name" /[a-zé]+/
%token LET "let"
%skip /\s+/
%mode initial comment { %skip "(*" %push(comment) }
%mode comment { %skip "*)" %pop
                %skip /.|\n/ }
%fallback ID LET
%start list item
%%
list : '[' item* ']' ;
item : NUM | list | "let" '!' | '@' ID ;
"#;

#[test]
fn text_goes_through_the_scanner_and_its_modes() {
    let tree = Folder::with(LISTS)
        .feed("parse g.y", "[1 (* a (* b *) ] *) [] let! @let]")
        .ok();
    expect![[r#"
        list
        ├─ '['
        ├─ item*
        │  ├─ item
        │  │  └─ NUM "1"
        │  ├─ item
        │  │  └─ list
        │  │     ├─ '['
        │  │     ├─ item* → ε
        │  │     └─ ']'
        │  ├─ item
        │  │  ├─ LET "let"
        │  │  └─ '!'
        │  └─ item
        │     ├─ '@'
        │     └─ ID "let"
        └─ ']'
    "#]]
    .assert_eq(&tree);
}

#[test]
fn the_json_tree_has_rules_and_byte_spans() {
    let tree = Folder::with(LISTS)
        .feed("parse g.y --start item --format json", " @ été ")
        .json();
    let expected = json!({"symbol": "item", "rule": 5, "start": 1, "end": 8, "children": [
        {"symbol": "'@'", "start": 1, "end": 2, "text": "@"},
        {"symbol": "ID", "start": 3, "end": 8, "text": "été"},
    ]});
    assert_eq!(tree, expected);
}

#[test]
fn an_error_shows_its_place_what_was_expected_and_the_steps() {
    let ran = Folder::with(LISTS).feed("parse g.y", "[1\n  @ 2]");
    assert_eq!(ran.stdout, "");
    expect![[r#"
        error: syntax error: unexpected number
         --> <stdin>:2:5
          |
        2 |   @ 2]
          |     ^ expected name
          |
          = note: the steps so far:
                  Stack    │ Symbols        │ Input                    │ Action
                  ─────────┼────────────────┼──────────────────────────┼────────────────────────
                  0        │                │ '[' NUM '@' NUM ']' $end │ s3
                  0 3      │ '['            │ NUM '@' NUM ']' $end     │ r6 (item* → ε)
                  0 3 9    │ '[' item*      │ NUM '@' NUM ']' $end     │ s5
                  0 3 9 5  │ '[' item* NUM  │ '@' NUM ']' $end         │ r2 (item → NUM)
                  0 3 9 13 │ '[' item* item │ '@' NUM ']' $end         │ r7 (item* → item* item)
                  0 3 9    │ '[' item*      │ '@' NUM ']' $end         │ s8
                  0 3 9 8  │ '[' item* '@'  │ NUM ']' $end             │ error

    "#]]
    .assert_eq(&ran.fails(1, "syntax error"));
    let ran = Folder::with(LISTS).feed("parse g.y --show trace", "[ @ 2]");
    assert_eq!(
        table(&ran.stdout).last().unwrap()[2..],
        ["NUM ']' $end", "error"]
    );
}

#[test]
fn the_first_fault_of_an_input_is_the_one_reported() {
    let folder = Folder::with(LISTS);
    for (flags, input, words) in [
        ("", "[1 ?]", "no token starts with \"?\"\n --> <stdin>:1:4"),
        ("", "[1 ! ?]", "unexpected \"!\"\n --> <stdin>:1:4"),
        ("", "[1] ?", "^ expected end of input"),
        (
            "",
            "[1] (* open",
            "\"(*\" is never closed\n --> <stdin>:1:5",
        ),
        ("", "", "unexpected end of input"),
        (
            "--tokens",
            "[ NUMB ]",
            "unknown token \"NUMB\"\n --> <stdin>:1:3",
        ),
        ("--tokens", "[ error ]", "unknown token \"error\""),
        ("--tokens", "[ ] $end ]", "goes on after its end"),
    ] {
        folder
            .feed(&format!("parse g.y {flags}"), input)
            .fails(1, words);
    }
}

#[test]
fn a_token_can_be_named_in_every_way_that_the_grammar_can() {
    let grammar = r#"%token a LE "<=" %% s : a 'a' '+' LE "two words" ' ' '\n' '\'' ;"#;
    let folder = Folder::with(grammar);
    for input in [
        r#"a 'a' '+' LE "two words" ' ' '\n' '\''"#,
        "a\n'a'\t+ <= \"two words\" ' ' '\\n' ' $",
        r#"a "a" "+" "<=" 'two words' " " "\n" ' $end"#,
    ] {
        assert_eq!(
            folder.feed("parse g.y --show reductions", input).ok(),
            "1\n"
        );
    }
    let sentence = folder.run("sentences g.y --count 1").ok();
    folder.feed("parse g.y --tokens", sentence).ok();
}

#[test]
fn input_is_read_however_it_was_saved() {
    let folder = Folder::with(LISTS);
    let expected = folder.feed("parse g.y", "[@é\n1]").ok();
    let wide = "\u{feff}[@é\r\n1]"
        .encode_utf16()
        .flat_map(u16::to_le_bytes);
    for bytes in [
        wide.collect(),
        b"[@\xe9\r1]".to_vec(),
        "\u{feff}[@é\x0c1]".into(),
    ] {
        folder.write("input", &bytes);
        assert_eq!(folder.run("parse g.y input").ok(), expected);
        assert_eq!(folder.feed("parse g.y -", &bytes).ok(), expected);
    }
}

#[test]
fn line_ends_are_adapted_only_to_a_scanner_that_needs_it() {
    let folder = Folder::with("%token A /a/\n%%\ns : A '\\n' A '\\n' ;");
    for input in ["a\r\na\r\n", "a\ra\r"] {
        folder
            .feed("parse g.y", input)
            .fails(0, "line ends are read as `\\n`");
    }
    let folder = Folder::with("%token A /a/\n%%\ns : A \"\\r\\n\" ;");
    assert_eq!(folder.feed("parse g.y", "a\r\n").fails(0, ""), "");
}

#[test]
fn spans_count_the_bytes_that_were_dropped_from_the_input() {
    let folder = Folder::with("%token A /a/\n%%\ns : A '\\n' A ;");
    let tree = folder
        .feed("parse g.y --format json", "\u{feff}a\r\na")
        .json();
    let span = |index: usize| {
        json!([
            tree["children"][index]["start"],
            tree["children"][index]["end"]
        ])
    };
    assert_eq!(json!([0, 1, 2].map(span)), json!([[3, 4], [4, 6], [6, 7]]));
}

#[test]
fn changes_of_mode_that_only_actions_make_are_mentioned() {
    let grammar = "%token A /a/\n%mode raw { %token B /.+/ }\n%%\ns : A { push_mode!(raw) } B ;";
    let folder = Folder::with(grammar);
    let ran = folder.feed("parse g.y", "ab");
    ran.fails(1, "note: actions do not run");
    assert_eq!(folder.feed("parse g.y --tokens", "A B").stderr, "");
    assert_eq!(Folder::with(LISTS).feed("parse g.y", "[]").stderr, "");
}

#[test]
fn top_down_and_bottom_up_agree() {
    let folder = Folder::textbook();
    let sentences = folder.run("sentences declarations.y --count 5").ok();
    for sentence in sentences.lines() {
        for show in ["--show tree", "--show reductions", "--format json"] {
            let [lr, ll] = ["", "--ll1"].map(|flag| {
                folder
                    .feed(&format!("parse declarations.y {show} {flag}"), sentence)
                    .ok()
            });
            assert_eq!(lr, ll);
        }
    }
    for flag in ["", "--ll1"] {
        let ran = folder.feed(&format!("parse declarations.y {flag}"), "INT ident num");
        ran.fails(1, "^^^ expected INT, FLOAT, ident or end of input");
    }
}

#[test]
fn a_rule_may_shift_the_end_of_input() {
    let folder = Folder::with("%token EOF 0 \"end of file\" A\n%%\ns : A EOF ;");
    for flag in ["", "--ll1"] {
        assert_eq!(
            folder.feed(&format!("parse g.y {flag}"), "A").ok(),
            "s\n├─ A\n└─ $end\n"
        );
    }
    assert_eq!(folder.run("sentences g.y --count 1").ok(), "A\n");
}

#[test]
fn conflicts_are_resolved_with_a_word_unless_they_are_expected() {
    let rules = "%%\ns : 'i' s | 'i' s 'e' s | 'a' ;";
    let ran = Folder::with(rules).feed("parse g.y", "i a");
    ran.fails(0, "resolving 1 shift/reduce conflict as yacc does");
    let ran = Folder::with(format!("%expect 1\n{rules}")).feed("parse g.y", "i a");
    assert_eq!((ran.code, &*ran.stderr), (0, ""));
}

#[test]
fn a_tree_100_000_levels_deep_prints_in_linear_space() {
    const DEPTH: usize = 100_000;
    let folder = Folder::with("%%\ns : '-' s | 'x' ;");
    let input = "- ".repeat(DEPTH) + "x";
    for (flags, last_words) in [
        ("--show tree", "[depth 100001]    └─ 'x'\n"),
        ("--ll1 --format dot", " -> 100000;\n}\n"),
        ("--format json", "]}]}]}\n"),
    ] {
        let output = folder.feed(&format!("parse g.y {flags}"), &input).ok();
        assert!(output.ends_with(last_words), "{flags}");
        assert!(output.len() < 300 * DEPTH, "{flags}");
    }
}

#[test]
fn traces_and_derivations_show_a_window_on_a_long_input() {
    let folder = Folder::with("%%\ns : '-' s | 'x' ;");
    let input = "- ".repeat(1000) + "x";
    for (flags, lines) in [
        ("--show trace", 2005),
        ("--show trace --ll1", 2005),
        ("--show derivation", 2003),
        ("--show derivation --ll1", 2003),
    ] {
        let output = folder.feed(&format!("parse g.y {flags}"), &input).ok();
        assert_eq!(output.lines().count(), lines, "{flags}");
        assert!(
            output.lines().all(|line| line.chars().count() < 300),
            "{flags}"
        );
    }
}

#[test]
fn an_exponential_parse_stops_at_the_step_limit() {
    let rules = String::from_iter((0..60).map(|n| format!("n{n} : n{0} n{0} ;\n", n + 1)));
    let folder = Folder::with(format!("%%\n{rules}n60 : %empty ;"));
    for flag in ["", "--ll1"] {
        let ran = folder.run(&format!("parse g.y --step-limit 1000 {flag}"));
        assert!(
            ran.fails(1, "limit of 1000 steps")
                .contains("`--step-limit N` raises")
        );
    }
    folder.run("sentences g.y").fails(1, "found no sentence");
}

#[test]
fn an_error_has_the_words_of_a_generated_parser() {
    let folder = Folder::at(crate::support::repository().join("tests/tests/errors/messages"));
    for (grammar, input, words) in [
        ("operators", "[(1), 2", "expected \"]\", \"+\", "),
        ("operators", "[(1), 2", "this is still open"),
        ("operators", "1 + \"a", "unfinished string"),
        (
            "operators",
            "\"a\\q\"",
            "unexpected character 'q' in string",
        ),
        ("statements", "print 1 + ;", "^ expected expression"),
        (
            "statements",
            "{ print -2 }",
            "help: a statement ends with `;`",
        ),
    ] {
        folder
            .feed(&format!("parse {grammar}.y"), input)
            .fails(1, words);
    }
}
