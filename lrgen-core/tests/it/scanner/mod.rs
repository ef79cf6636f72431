//! The scanner's automaton, its diagnostics, and the plain scanner over it.

mod against_regex;
mod context;
mod patterns;

use lrgen_core::diagnostic::Diagnostic;
use lrgen_core::grammar::Grammar;
use lrgen_core::reader;
use lrgen_core::scanner::{self, Dfa, Lexeme};

fn build(text: &str) -> (Grammar, Option<Dfa>, Vec<Diagnostic>) {
    let reading = reader::read(text);
    let grammar = (reading.grammar).unwrap_or_else(|| panic!("{:#?}", reading.diagnostics));
    let mut found = Vec::new();
    let dfa = scanner::build(&grammar, &mut found);
    (grammar, dfa, found)
}

fn with_no_rules(declarations: &str) -> String {
    format!("{declarations}\n%%\ns : %empty ;")
}

#[track_caller]
fn sound(declarations: &str) -> (Grammar, Dfa) {
    let (grammar, dfa, found) = build(&with_no_rules(declarations));
    assert_eq!(found, []);
    (grammar, dfa.unwrap())
}

/// Each lexeme but skipped text, as `NAME:text`.
#[track_caller]
fn lexemes(declarations: &str, input: &str) -> String {
    let (grammar, dfa) = sound(declarations);
    let words = dfa.scan(&grammar, input).filter_map(|(lexeme, span)| {
        let name = match lexeme {
            Lexeme::Token(token) => grammar.tokens[token].name.clone(),
            Lexeme::Skipped => return None,
            Lexeme::Unmatched => "?".to_owned(),
            Lexeme::Unclosed(_) => format!("unclosed@{}", span.start),
        };
        Some(format!("{name}:{}", &input[span.range()]))
    });
    words.collect::<Vec<_>>().join(" ")
}

/// Asserts the code of each error, and the text that it points at.
#[track_caller]
fn refused(declarations: &str, expected: &[(&str, &str)]) {
    let text = with_no_rules(declarations);
    let (_, dfa, found) = build(&text);
    let places = found
        .iter()
        .map(|it| (it.code, &text[it.labels[0].span.range()]));
    assert_eq!(places.collect::<Vec<_>>(), expected);
    assert!(dfa.is_none() && found.iter().all(Diagnostic::is_error));
}

/// Distinct words that share few prefixes.
fn words(count: usize) -> Vec<String> {
    let mut random = fastrand::Rng::with_seed(3);
    let mut word = |index| {
        format!(
            "{}{index}",
            String::from_iter([(); 5].map(|()| random.uppercase()))
        )
    };
    (0..count).map(&mut word).collect()
}

#[test]
fn the_longest_match_wins_and_then_the_earlier_pattern() {
    let declarations = "%token IN /in|into/\n%token OP /<|<=/\n%token ID /[a-z]+/\n%skip / +/";
    assert_eq!(
        lexemes(declarations, "in into intox pinto <= <"),
        "IN:in IN:into ID:intox ID:pinto OP:<= OP:<"
    );
}

#[test]
fn literal_text_beats_an_earlier_pattern() {
    let declarations = "%token ID /[a-z+]+/\n%token LET \"let\" '+'\n%skip \" \"";
    assert_eq!(
        lexemes(declarations, "let lets + ++"),
        "LET:let ID:lets '+':+ ID:++"
    );
}

#[test]
fn keywords_ignore_case_and_ascii_stays_ascii() {
    let declarations = "%token ID /\\w+/\n%keywords SELECT SUMMER \"été\"\n%skip / /";
    assert_eq!(
        lexemes(declarations, "sElEcT selects ſelect ÉTÉ"),
        "SELECT:sElEcT ID:selects ID:ſelect SUMMER:ÉTÉ"
    );
}

#[test]
fn unicode_classes_and_flags() {
    let declarations = r"%token GREEK /\p{Greek}+/
        %token K /(?i)k/
        %token DIGIT /(?-u)\d/
        %token EDGE /(?x) [\x{D7FF}\x{E000}] | \x{10FFFF} /";
    assert_eq!(
        lexemes(declarations, "αΩ\u{212a}7٣🦀\u{d7ff}\u{e000}\u{10ffff}"),
        "GREEK:αΩ K:\u{212a} DIGIT:7 ?:٣ ?:🦀 EDGE:\u{d7ff} EDGE:\u{e000} EDGE:\u{10ffff}"
    );
}

#[test]
fn a_lazy_repetition_stops_as_soon_as_it_can() {
    let declarations = r"%token C /(?s)\/\*.*?\*\//
        %token X /x/";
    assert_eq!(lexemes(declarations, "/* **/x/**/"), "C:/* **/ X:x C:/**/");
}

#[test]
fn fragments_are_groups_and_may_come_in_any_order() {
    let declarations = r"%fragment pair /{either}{2}/
        %fragment either /a|b/
        %token A /x{either}y/
        %token B /(?i){pair}/
        %token C /[]{either}]\p{Lu}\{either\}/";
    assert_eq!(
        lexemes(declarations, "xbyaB{Z{either}"),
        "A:xby B:aB C:{Z{either}"
    );
}

#[test]
fn modes_nest_and_an_open_one_is_an_error() {
    let declarations = r#"%token W /[a-z]/
        %token '=' %switch(raw)
        %mode initial comment { %skip "(*" %push(comment)
                                %skip "*)" %pop }
        %mode comment { %skip /./ }
        %mode raw { %token RAW /.+/ }"#;
    assert_eq!(lexemes(declarations, "a(*b(*c*)d*)e*)f"), "W:a W:e W:f");
    assert_eq!(lexemes(declarations, "a(*(*(**)"), "W:a unclosed@3:(*");
    assert_eq!(lexemes(declarations, "a=b(*"), "W:a '=':= RAW:b(*");
}

#[test]
fn the_automaton_and_its_alphabet_are_minimal() {
    let size = |pattern: &str| {
        let (_, dfa) = sound(&format!("%token T /{pattern}/"));
        (dfa.states.len(), dfa.alphabet.class_count())
    };
    assert_eq!(size("(a|b)*abb"), (4, 3));
    assert_eq!(size("ax+|bxx*|c(x|xx)+"), (3, 3));
    assert_eq!(size("[ab]*a[ab]{7}"), (256, 3));
    assert_eq!(size(r"\p{XID_Start}\p{XID_Continue}*"), (2, 3));
}

#[test]
fn only_a_cycle_that_accepts_nothing_can_overrun() {
    let overruns = |declarations| sound(declarations).1.states.iter().any(|it| it.overruns);
    assert!(!overruns(r"%token N /[0-9]+(\.[0-9]+)?(e[+-]?[0-9]+)?/"));
    assert!(!overruns("%token A /(ab)+/"));
    assert!(overruns("%token A /a|a*b/"));
    assert!(overruns("%token S /'[^']*'/"));
}

#[test]
fn backing_up_takes_linear_time() {
    let cases = [
        ("%token A /a/\n%token B /a*b/", "a", 3),
        ("%token A /a/\n%token B /(aaa)*b/", "a", 5),
        (r"%token S /'([^'\\]|\\.)*'/", r"\'", 3),
    ];
    for (declarations, unit, steps_a_byte) in cases {
        let ((grammar, dfa), input) = (sound(declarations), unit.repeat(5_000));
        let mut scan = dfa.scan(&grammar, &input);
        assert_eq!(scan.by_ref().count(), input.len());
        assert!(
            scan.steps() <= steps_a_byte * input.len(),
            "{}",
            scan.steps()
        );
    }
}

#[test]
fn each_invalid_pattern_is_an_error_at_its_fault() {
    let declarations = r"%token A /é[z-a]/
        %token B /x\p{Klingon}/
        %token C /if\b/
        %token D /a{missing}b/
        %token E /a[^\s\S]/
        %token F /a(?-u)\xFF/
        %token G /a(?=b)c/";
    let invalid = "invalid-pattern";
    let expected = [
        (invalid, "z-a"),
        (invalid, r"\p{Klingon}"),
        (invalid, r"\b"),
        ("unknown-fragment", "{missing}"),
        (invalid, r"a[^\s\S]"),
        (invalid, r"\xFF"),
        (invalid, "(?="),
    ];
    refused(declarations, &expected);
}

#[test]
fn a_faulty_fragment_is_reported_once_and_where_it_stands() {
    let uses = "%token A /{f}/\n%token B /b{f}/";
    refused(
        &format!("%fragment f /x{{3,1}}/\n{uses}"),
        &[("invalid-pattern", "{3,1}")],
    );
    refused(
        &format!("%fragment f /a{{g}}/\n%fragment g /b{{f}}?/\n{uses}"),
        &[("recursive-fragment", "{f}")],
    );
}

#[test]
fn a_pattern_that_matches_no_text_is_refused() {
    let expected = [
        ("empty-match", "[0-9]*"),
        ("empty-match", "[ ]*"),
        ("empty-match", "{f}|b"),
    ];
    refused(
        "%token DIGITS /[0-9]*/\n%skip /[ ]*/\n%fragment f /a?/\n%token A /{f}|b/",
        &expected,
    );
}

#[test]
fn a_pattern_that_never_wins_draws_a_warning_that_names_the_winner() {
    let (_, dfa, found) = build(&with_no_rules("%token ID /[a-z]+/\n%token IF /if|iff/"));
    assert!(dfa.is_some());
    let messages: Vec<_> = found.iter().map(|it| &it.message).collect();
    assert_eq!(
        messages,
        ["this pattern of `IF` can never win: its text goes to `ID`"]
    );
}

#[test]
fn a_token_that_rules_use_needs_a_way_to_be_produced() {
    let text = "%token LOST UNUSED ID KW /k/\n%fallback ID KW\n%precedence HIGH\n%%\n\
                s : LOST LOST | ID %prec HIGH | error ;";
    let (_, dfa, found) = build(text);
    assert!(dfa.is_none());
    let messages: Vec<_> = found.iter().map(|it| &it.message).collect();
    assert_eq!(
        messages,
        ["the scanner cannot produce `LOST`, which the rules use"]
    );
}

#[test]
fn what_explodes_is_refused_and_blamed() {
    let limit = "scanner-state-limit";
    for pattern in ["[ab]*a[ab]{40}", "((a{999}){999}){999}"] {
        let declarations = format!("%token ID /[c-z]+/\n%token X /{pattern}/\n%skip / +/");
        refused(&declarations, &[(limit, pattern)]);
    }
    let doubling = (1..60).map(|n| format!("%fragment f{n} /{{f{0}}}{{f{0}}}/\n", n - 1));
    let declarations = format!(
        "%fragment f0 /a/\n{}%token A /{{f59}}/",
        String::from_iter(doubling)
    );
    refused(&declarations, &[(limit, "{f13}")]);
}

#[test]
fn the_grammar_sets_the_limit() {
    let limited = |states| format!("%define scanner.state-limit {states}\n%token A /a{{9}}/");
    sound(&limited(10));
    refused(&limited(9), &[("scanner-state-limit", "a{9}")]);
}

#[test]
fn deep_nesting_is_refused() {
    let parentheses = format!("%token A /{}a{}/", "(".repeat(20_000), ")".repeat(20_000));
    let chain = (0..2_000).map(|n| format!("%fragment f{n} /{{f{}}}/\n", n + 1));
    let chain = format!(
        "{}%fragment f2000 /a/\n%token A /{{f0}}/",
        String::from_iter(chain)
    );
    for declarations in [parentheses, chain] {
        let (_, dfa, found) = build(&with_no_rules(&declarations));
        assert!(dfa.is_none());
        assert_eq!(found[0].code, "nesting-limit");
    }
}

#[test]
fn ten_thousand_keywords() {
    let words = words(10_000);
    let declarations = format!(
        "%token ID /\\p{{XID_Continue}}+/\n%keywords {}\n%skip / /",
        words.join(" ")
    );
    let last = &words[9_999];
    let lower = last.to_lowercase();
    assert_eq!(
        lexemes(&declarations, &format!("{lower} {last}é")),
        format!("{last}:{lower} ID:{last}é")
    );
}

#[test]
fn a_pattern_over_several_lines_means_the_same_with_crlf() {
    // Without the `x` flag, the line break is part of what is matched.
    let pattern = "%fragment BREAK /(?x)\n(?-x:\n)/\n%token A /(?x) a\n (?-x:\n) {BREAK} b/";
    let faulty = "%token A /(?x) a\n b\n {oops}/";
    for line_end in ["\n", "\r\n"] {
        let declarations = pattern.replace('\n', line_end);
        assert_eq!(lexemes(&declarations, "a\n\nb"), "A:a\n\nb");
        refused(
            &faulty.replace('\n', line_end),
            &[("unknown-fragment", "{oops}")],
        );
    }
}
