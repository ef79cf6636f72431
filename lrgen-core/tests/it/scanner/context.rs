//! Anchors, lookaheads and `<<EOF>>` in the plain scanner.

use super::{build, lexemes, refused, sound, with_no_rules};

#[test]
fn anchors_see_the_text_around_the_match() {
    let declarations =
        r"%token FIRST /\A#/ LINE /(?m:^)#/ LAST /#\z/ TAIL /#(?m:$)/ HASH /#/ %skip /\n/";
    assert_eq!(
        lexemes(declarations, "###\n###"),
        "FIRST:# HASH:# TAIL:# LINE:# HASH:# LAST:#"
    );
}

#[test]
fn what_a_lookahead_matches_counts_but_is_not_taken() {
    let declarations = r"%token NAME /[a-z]+/ CALL /[a-z]+(?= *\()/ '(' %skip / /";
    assert_eq!(
        lexemes(declarations, "f  (g h"),
        "CALL:f '(':( NAME:g NAME:h"
    );
    // flex calls this one dangerous, since both parts can match an `x`.
    assert_eq!(
        lexemes("%token Z /zx*(?=xy*)/ X /xy*/", "zxxxy"),
        "Z:zxx X:xy"
    );
}

#[test]
fn a_negative_lookahead_adds_nothing_and_may_shorten_the_match() {
    let declarations = r#"%token INT /[0-9]+/ FLOAT /[0-9]+\.(?!\.)/ ".." A /a+(?!b*c)/ L /[a-c]/"#;
    assert_eq!(lexemes(declarations, "1..2."), r#"INT:1 "..":.. FLOAT:2."#);
    assert_eq!(lexemes(declarations, "aabbc"), "A:a L:a L:b L:b L:c");
}

#[test]
fn a_lazy_pattern_stops_where_its_lookahead_first_holds() {
    let declarations = r#"%token TEXT /(?s).+?(?=<%|\z)/ TAG /<%.*?%>(?=(?s).*)/"#;
    assert_eq!(lexemes(declarations, "a<b<%c%>d"), "TEXT:a<b TEXT:<%c%>d");
}

#[test]
fn context_of_any_length_takes_linear_time() {
    for pattern in [
        "a(?=a*b)",
        "a(?!a*c)",
        "a(?=a*b)|a+",
        "a|a+(?=a*c)",
        r"a|a+\z",
    ] {
        let (grammar, dfa) = sound(&format!("%token A /{pattern}/"));
        let input = "a".repeat(5_000) + "b";
        let mut scan = dfa.scan(&grammar, &input);
        assert_eq!(scan.by_ref().count(), input.len(), "{pattern}");
        assert!(
            scan.steps() <= 10 * input.len(),
            "{pattern}: {}",
            scan.steps()
        );
    }
}

#[test]
fn each_rule_for_the_end_matches_once() {
    let declarations = r#"%token END <<EOF>> '(' %push(inner) '[' %push(bare)
        %mode inner { %token CUT <<EOF>> %pop } %mode bare { }"#;
    assert_eq!(lexemes(declarations, ""), "END:");
    assert_eq!(lexemes(declarations, "("), "'(':( CUT: END:");
    assert_eq!(lexemes(declarations, "["), "'[':[ unclosed@0:[");
    let (_, _, found) = build(&with_no_rules("%token A <<EOF>> B <<EOF>>"));
    assert_eq!(found[0].code, "shadowed-token");
}

#[test]
fn context_that_cannot_be_honoured_is_refused() {
    let declarations =
        r"%token A /(?=a)a/ B /a(?!b(?=c))/ C /(?<=a)b/ D /^a/ E /(?mR)a$/ F /a*(?=b)/";
    let invalid = "invalid-pattern";
    let expected = [
        (invalid, "(?="),
        (invalid, "(?="),
        (invalid, "(?<="),
        (invalid, "^a"),
        (invalid, "(?mR)a$"),
        ("empty-match", "a*(?=b)"),
    ];
    refused(declarations, &expected);
}

#[test]
fn a_token_that_an_action_makes_needs_no_pattern() {
    let text = "%token MADE LOST\n%skip /x/ { emit_token!(Token::MADE) }\n%%\ns : MADE LOST ;";
    let messages = Vec::from_iter(build(text).2.into_iter().map(|it| it.message));
    assert_eq!(
        messages,
        ["the scanner cannot produce `LOST`, which the rules use"]
    );
}
