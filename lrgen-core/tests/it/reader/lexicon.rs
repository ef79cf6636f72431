//! The scanner's declarations.

use lrgen_core::grammar::{Matcher, ModeSwitch, Target};

use super::{grammar, token};

/// Each pattern as `token matcher modes`, with what it does.
fn patterns(text: &str) -> Vec<String> {
    let grammar = grammar(text);
    let lexicon = grammar.lexicon.as_ref().unwrap();
    let describe = |pattern: &lrgen_core::grammar::Pattern| {
        let owner = pattern.token.map_or("skip", |id| &grammar.tokens[id].name);
        let matcher = match &pattern.matcher {
            Matcher::Regex(code) => format!("/{}/", code.text),
            Matcher::End => "<<EOF>>".to_owned(),
            Matcher::Literal { text, ignore_case } => {
                format!("<{text}>{}", if *ignore_case { "i" } else { "" })
            }
        };
        let modes: Vec<_> = pattern
            .modes
            .iter()
            .map(|&id| &*lexicon.modes[id].name)
            .collect();
        let switch = match pattern.switch {
            None => String::new(),
            Some(ModeSwitch::Push(id)) => format!(" push {}", lexicon.modes[id].name),
            Some(ModeSwitch::Switch(id)) => format!(" switch {}", lexicon.modes[id].name),
            Some(_) => " pop".to_owned(),
        };
        let action = if pattern.action.is_some() { " {}" } else { "" };
        format!("{owner} {matcher} {}{switch}{action}", modes.join("+"))
    };
    lexicon.patterns.iter().map(describe).collect()
}

#[test]
fn literals_and_aliases_alone_make_no_scanner() {
    assert!(
        grammar(r#"%token LET "let" %% s : LET '=' "x""#)
            .lexicon
            .is_none()
    );
}

#[test]
fn a_pattern_ends_at_its_own_slash() {
    for regex in [
        r"\/\/[^\n]*",
        "[/]a",
        "[]/]",
        "[^]/]",
        "[[:alpha:]/]",
        r"\\",
        "a{2}'\"%%",
        "(?x) a\n b",
    ] {
        let text = format!("%token A /{regex}/ // comment\n/* and */ %% s : A");
        assert_eq!(patterns(&text), [format!("A /{regex}/ initial")]);
    }
}

#[test]
fn tokens_with_no_pattern_match_their_text() {
    let text = r#"%token END 0 "end" LET "let" NUM "number" OUTSIDE
        %token <u8> NUM /[0-9]/ { 1 } /#/ { 2 } YES "yes" { 3 }
        %keywords SELECT ORDER_BY "order" %skip " " /\t/ %left "unused"
        %% s : '+' "if" LET NUM error END"#;
    let expected = [
        "LET <let> initial",
        "NUM /[0-9]/ initial {}",
        "NUM /#/ initial {}",
        "YES <yes> initial {}",
        "SELECT <SELECT>i initial",
        "ORDER_BY <order>i initial",
        "skip < > initial",
        r"skip /\t/ initial",
        "'+' <+> initial",
        r#""if" <if> initial"#,
    ];
    assert_eq!(patterns(text), expected);
}

#[test]
fn a_block_puts_patterns_in_exactly_its_modes() {
    let text = r#"%token QUOTE "'" %token QUOTE %push(text)
        %mode * { %skip /#/ }
        %mode text { %token QUOTE %pop CHUNK /a/ %switch(other) { () } '{' { () } %push(initial) }
        %mode other initial { %token ';' }
        %% s : QUOTE CHUNK '{' ';' '}'"#;
    let expected = [
        "QUOTE <'> initial push text",
        "skip /#/ initial+text+other",
        "QUOTE <'> text pop",
        "CHUNK /a/ text switch other {}",
        "'{' <{> text push initial {}",
        "';' <;> initial+other",
        "'}' <}> initial",
    ];
    assert_eq!(patterns(text), expected);
}

#[test]
fn fragments_fallbacks_and_the_text_are_recorded() {
    let grammar = grammar(
        r#"%fragment d /[0-9]/ %token <u8> ID /{d}/ { f($text, @$) } IF "if" %fallback ID "if" %% s : ID IF"#,
    );
    let (name, regex) = &grammar.lexicon.as_ref().unwrap().fragments[0];
    assert_eq!([name, &regex.text], ["d", "[0-9]"]);
    assert_eq!(
        grammar.tokens[token(&grammar, "IF").fallback.unwrap()].name,
        "ID"
    );
    let targets = grammar
        .actions
        .first()
        .unwrap()
        .references
        .iter()
        .map(|it| it.target);
    assert_eq!(targets.collect::<Vec<_>>(), [Target::Text, Target::Own]);
}
