//! Runs the grammars and the commands in the README and the manual, and follows their links.
//!
//! A `yacc` block must pass `lrgen check`, and a `yacc,fails` block must fail it; `yacc,ignore` is a
//! fragment. In a `console` block, each `$` line that calls `lrgen` is run from the repository's
//! root, and must print the lines after it. There, `...` on a line of its own stands for any lines.

use std::fs;

use lrgen_test_support::{manual_blocks, manual_pages};
use pulldown_cmark::{Event, Options, Parser, Tag};

use crate::support::{Folder, repository};

#[test]
fn grammars_pass_or_fail_as_marked() {
    let (mut checked, mut faults) = (0, Vec::new());
    for block in manual_blocks() {
        let expected = match block.language.as_str() {
            "yacc" => 0,
            "yacc,fails" => 1,
            "yacc,ignore" => continue,
            other if other.starts_with("yacc") => {
                panic!("{}: unknown mark `{other}`", block.place())
            }
            _ => continue,
        };
        let ran = Folder::with(&block.text).run("check g.y");
        checked += 1;
        if ran.code != expected {
            faults.push(format!(
                "{}: exit {}\n{}",
                block.place(),
                ran.code,
                ran.stderr
            ));
        }
    }
    assert!(checked > 0 && faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn commands_print_what_is_shown() {
    let (mut checked, mut faults) = (0, Vec::new());
    for block in manual_blocks()
        .iter()
        .filter(|block| block.language == "console")
    {
        for session in format!("\n{}", block.text).split("\n$ ").skip(1) {
            let (command, expected) = session.split_once('\n').unwrap_or((session, ""));
            if !command
                .split('|')
                .any(|part| part.trim_start().starts_with("lrgen "))
            {
                continue;
            }
            let printed = Folder::at(repository())
                .shell(&format!("exec 2>&1; {command}"))
                .stdout;
            checked += 1;
            if !matches(&lines(expected), &lines(&printed)) {
                faults.push(format!("{}: `{command}` prints\n{printed}", block.place()));
            }
        }
    }
    assert!(checked > 0 && faults.is_empty(), "{}", faults.join("\n"));
}

fn lines(text: &str) -> Vec<&str> {
    text.trim_end().lines().map(str::trim_end).collect()
}

fn matches(expected: &[&str], printed: &[&str]) -> bool {
    match expected {
        [] => printed.is_empty(),
        ["...", rest @ ..] => (0..=printed.len()).any(|skip| matches(rest, &printed[skip..])),
        [line, rest @ ..] => printed.first() == Some(line) && matches(rest, &printed[1..]),
    }
}

#[test]
fn only_dots_skip_lines() {
    assert!(matches(&["a", "...", "d", "..."], &["a", "b", "c", "d"]));
    assert!(!matches(&["a", "...", "c"], &["a", "b", "c", "d"]));
    assert!(!matches(&["a", "c"], &["a", "b", "c"]));
}

#[test]
fn every_link_leads_somewhere() {
    for (page, markdown) in manual_pages() {
        let page = repository().join(page);
        for link in links(&markdown).filter(|link| !link.starts_with("https:")) {
            let (file, heading) = link.split_once('#').unwrap_or((&link, ""));
            let target = match file {
                "" => page.clone(),
                file => page.with_file_name(file),
            };
            let has_heading =
                || anchors(&fs::read_to_string(&target).unwrap()).any(|it| it == heading);
            let is_there = target.exists() && (heading.is_empty() || has_heading());
            assert!(is_there, "{} links to {link}", page.display());
        }
    }
}

fn links(markdown: &str) -> impl Iterator<Item = String> {
    Parser::new_ext(markdown, Options::ENABLE_TABLES).filter_map(|event| match event {
        Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
            Some(dest_url.into_string())
        }
        _ => None,
    })
}

/// The names that GitHub gives to the headings.
fn anchors(markdown: &str) -> impl Iterator<Item = String> {
    let headings = markdown.lines().filter(|line| line.starts_with('#'));
    headings.map(|line| {
        let words = line.replace(|c: char| !c.is_alphanumeric() && !" -_".contains(c), "");
        words.trim().replace(' ', "-").to_lowercase()
    })
}
