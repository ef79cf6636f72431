//! Text from a grammar or an input stays text. Graphviz and Chromium have their say in their own
//! modules.

use pulldown_cmark::{Event, Options, Parser, Tag};

use crate::support::awkward::{AWKWARD_TOKENS, awkward_grammar};
use crate::support::{Folder, Json};

#[test]
fn markdown_shows_each_name_as_it_is() {
    for flags in ["", "--ll1"] {
        let markdown = awkward_grammar()
            .run(&format!("report g.y --format markdown {flags}"))
            .ok();
        let options = Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH | Options::ENABLE_MATH;
        let mut pieces = vec![String::new()];
        for event in Parser::new_ext(&markdown, options) {
            match event {
                Event::Text(text) => pieces.last_mut().unwrap().push_str(&text),
                Event::End(_) => {}
                Event::Start(
                    Tag::Heading { .. }
                    | Tag::Paragraph
                    | Tag::List(_)
                    | Tag::Item
                    | Tag::Table(_)
                    | Tag::TableHead
                    | Tag::TableRow
                    | Tag::TableCell,
                ) => pieces.push(String::new()),
                markup => panic!("{markup:?}"),
            }
        }
        for token in AWKWARD_TOKENS {
            assert!(
                pieces.contains(&format!("_s_ → _s_ {token} _s_")),
                "{token}"
            );
        }
    }
}

#[test]
fn json_holds_each_name_as_it_is() {
    let report = awkward_grammar().run("report g.y --format json").json();
    for (index, token) in AWKWARD_TOKENS.iter().enumerate() {
        assert_eq!(report["rules"][index + 1]["rhs"][1], *token);
    }
}

#[test]
fn no_name_adds_markup_to_the_page() {
    for flags in ["", "--ll1"] {
        let page = awkward_grammar()
            .run(&format!("report g.y --format html {flags}"))
            .ok();
        assert!(!page.contains("<b id") && !page.contains("<!--"));
        assert_eq!(
            page.matches("</script").count(),
            page.matches("<script").count()
        );
    }
}

#[test]
fn no_name_breaks_out_of_a_comment_in_the_parser() {
    let folder = awkward_grammar();
    folder.run("generate g.y --allow-conflicts").ok();
    syn::parse_file(&folder.read("g.rs")).unwrap();
}

#[test]
fn control_characters_never_reach_a_terminal() {
    let folder =
        Folder::with("%token ANY /[^ ]+/\n%skip / /\n%%\ns : ANY \"\x1b[2J\t\u{9b}\" | s s ;");
    for (arguments, input) in [
        ("check g.y", ""),
        ("classify g.y", ""),
        ("report g.y", ""),
        ("report g.y --format dot", ""),
        ("report g.y --ll1 --format markdown", ""),
        ("sentences g.y", ""),
        ("parse g.y", "\x07\x1b[1m\r\u{202e} \x1b[2J\t\u{9b}"),
        ("parse g.y --show derivation", "a \x1b[2J\t\u{9b}"),
        ("parse g.y", "a \x1b[1m"),
        ("parse g.y --tokens", "\x1b[1m"),
        ("check \x1b[1m.y", ""),
    ] {
        let ran = folder.feed(arguments, input);
        let output = ran.stdout + &ran.stderr;
        let is_harmful = |c: char| c.is_control() && !"\n\t".contains(c) || c == '\u{202e}';
        assert!(
            !output.is_empty() && !output.contains(is_harmful),
            "{arguments}: {output:?}"
        );
    }
}
