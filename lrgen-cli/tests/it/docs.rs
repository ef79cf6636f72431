//! Runs the grammars and the commands in the README and the manual.
//!
//! A `yacc` block must pass `lrgen check`, and a `yacc,fails` block must fail it; `yacc,ignore` is a
//! fragment. In a `console` block, each `$` line that calls `lrgen` is run from the repository's
//! root, and must print the lines after it. There, `...` on a line of its own stands for any lines.

use lrgen_test_support::manual_blocks;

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
