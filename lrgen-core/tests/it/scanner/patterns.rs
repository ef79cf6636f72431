//! Patterns that are easy to misread: lazy loops, the flag `x`, nested counts, and flex's quotes.

use super::{build, lexemes, sound, with_no_rules};

#[test]
fn a_loop_around_a_lazy_repetition_is_lazy() {
    assert_eq!(lexemes("%token A /(?:.*?)+;/", "a;b;"), "A:a; A:b;");
    assert_eq!(
        lexemes("%token A /<(?:[^!]*?|!!)*>/", "<a><b>"),
        "A:<a> A:<b>"
    );
    let string = r#"%token S /"(?:\\"|.*?)*"/"#;
    assert_eq!(lexemes(string, r#""a"b""#), r#"S:"a" ?:b ?:""#);
}

#[test]
fn the_flag_x_lets_a_pattern_go_on_however_it_is_set() {
    for opening in ["(?x)", "(?ix)", "(?i)(?x)", "(?sx-u)", "(?:)(?x)"] {
        let pattern = format!("%token A /{opening} a # a [, a {{name}} or a (?=\n b # ]\n {{c}}/");
        assert_eq!(
            lexemes(&format!("%fragment c /c/\n{pattern}"), "abc"),
            "A:abc"
        );
    }
    assert_eq!(lexemes("%token A /(?x: a\n)#[/]/", "a#/"), "A:a#/");
    assert_eq!(lexemes("%token A /(?x) a # [a/b] comment/", "a"), "A:a");
}

#[test]
fn nested_counts_take_no_more_states_than_they_need() {
    let states = |pattern: &str| sound(&format!("%token T /{pattern}/")).1.states.len();
    assert_eq!(states("(x{0,64}){0,64}y"), 64 * 64 + 2);
    assert_eq!(states("(x{1,70}){1,70}"), 70 * 70 + 1);
    assert_eq!(states("((ab){0,50}){0,50};"), 2 * 50 * 50 + 2);
    assert_eq!(states("((x{0,16}){0,16}){0,16}y"), 16 * 16 * 16 + 2);
    assert!(states("([a-z]{0,50}-?){0,50};") < 3_000);
}

#[test]
fn quotes_as_in_flex_draw_a_warning() {
    let codes = |pattern: &str| {
        let (_, _, found) = build(&with_no_rules(&format!("%token T /{pattern}/")));
        Vec::from_iter(found.iter().map(|it| it.code))
    };
    for pattern in [
        r#""<=""#,
        r#""if"|"else""#,
        r#""\/\/".*"#,
        r#"[0-9]+"."[0-9]+"#,
        r#""&&""#,
        r#""++""#,
    ] {
        assert_eq!(codes(pattern), ["quoted-pattern"], "{pattern}");
    }
    let strings = [
        r#""[^"]*""#,
        r#"".*?""#,
        r#""(""|[^"])*""#,
        r#"""""#,
        r#"\"<=\""#,
        r#""\w+""#,
        r#""|'"#,
        r#""a*""#,
    ];
    for pattern in strings {
        assert_eq!(codes(pattern), [""; 0], "{pattern}");
    }
}
