//! Colour and the progress bar, which only a terminal gets.

use std::io::{BufRead, BufReader, Read};
use std::process::{Command, Stdio};

use crate::support::{Folder, MISSPELT, Ran};

/// `line` of the shell, on a terminal of its own.
fn on_a_terminal(folder: &Folder, line: &str) -> Command {
    let mut command = folder.command("script");
    command
        .env("TERM", "xterm")
        .args(["--quiet", "--return", "--command", line, "/dev/null"]);
    command
}

#[test]
#[ignore = "needs script, from util-linux"]
fn colour_is_only_for_a_terminal_that_wants_it() {
    let folder = Folder::with(MISSPELT);
    for (line, has_colour) in [
        ("lrgen check g.y", true),
        ("lrgen check none.y", true),
        ("NO_COLOR=1 lrgen check g.y", false),
        ("NO_COLOR=1 lrgen check", false),
        ("TERM=dumb lrgen check g.y", false),
        ("lrgen check g.y --message-format json", false),
        ("lrgen check g.y 2>&1 | cat", false),
    ] {
        let shown = Ran::of(&mut on_a_terminal(&folder, line), "").stdout;
        assert!(shown.contains("error"), "{line}: {shown}");
        assert_eq!(shown.contains('\x1b'), has_colour, "{line}: {shown:?}");
    }
}

#[test]
#[cfg(unix)]
#[ignore = "needs script, from util-linux"]
fn long_work_shows_a_bar_and_clears_it() {
    // Writing to a named pipe takes until someone reads it, which this test does once it sees the bar.
    let folder = Folder::with("%%\ns : 'a' ;");
    folder.shell("mkfifo pipe").ok();
    let mut command = on_a_terminal(&folder, "timeout --foreground 60 lrgen report g.y -o pipe");
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut screen, mut shown) = (BufReader::new(child.stdout.take().unwrap()), Vec::new());
    while !String::from_utf8_lossy(&shown).contains("writing,") {
        assert_ne!(
            screen.read_until(b',', &mut shown).unwrap(),
            0,
            "no bar appeared"
        );
    }
    assert!(folder.read("pipe").contains("State 0"));
    screen.read_to_end(&mut shown).unwrap();
    assert!(child.wait().unwrap().success());
    assert!(
        shown.ends_with(b"\x1b[2K"),
        "{:?}",
        String::from_utf8_lossy(&shown)
    );
}
