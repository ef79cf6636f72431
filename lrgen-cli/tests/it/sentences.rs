//! `lrgen sentences`. The generator itself is tested in lrgen-core.

use crate::support::Folder;

#[test]
fn each_line_is_a_sentence_that_parse_accepts() {
    let folder = Folder::textbook();
    let sentences = folder
        .run("sentences precedence.y --count 20 --max-length 9")
        .ok();
    assert_eq!(sentences.lines().count(), 20);
    for sentence in sentences.lines() {
        assert!(sentence.split(' ').count() <= 9, "{sentence}");
        folder.feed("parse precedence.y --tokens", sentence).ok();
    }
}

#[test]
fn the_seed_alone_decides() {
    let with = |flags| {
        Folder::textbook()
            .run(&format!("sentences expr.y {flags}"))
            .ok()
    };
    assert_eq!(with("--seed 7"), with("--seed 7"));
    assert_ne!(with("--seed 7"), with("--seed 8"));
    assert!(with("--seed 7").starts_with(&with("--seed 7 --count 3")));
    assert_eq!(with("--count 0"), "");
}

#[test]
fn the_start_symbol_can_be_chosen() {
    let folder = Folder::with("%start a b\n%%\na : 'a' ;\nb : 'b' | 'b' error ;");
    assert_eq!(
        folder.run("sentences g.y --count 2 --start b").ok(),
        "'b'\n'b'\n"
    );
    folder
        .run("sentences g.y --start c")
        .fails(2, "the grammar has `a`, `b`");
}

#[test]
fn a_language_with_no_sentence_is_an_error() {
    Folder::with("%%\ns : error ';' ;")
        .run("sentences g.y")
        .fails(1, "found no sentence");
    let too_short = Folder::with("%%\ns : 'a' 'b' ;").run("sentences g.y --max-length 1");
    too_short.fails(1, "a larger `--max-length`");
}
