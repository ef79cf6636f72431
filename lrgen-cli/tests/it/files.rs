//! `lrgen generate`, and the care that every command takes with files.

use std::fs;

use crate::support::{Folder, LRGEN, Ran};

const GRAMMAR: &str = "%token A\n%%\ns : A | s A ;\n";
const AMBIGUOUS: &str = "%%\ns : 'a' | s s ;\n";

#[test]
fn the_parser_goes_beside_the_grammar_unless_told_otherwise() {
    let folder = Folder::with(GRAMMAR);
    folder.write("src/other.y", GRAMMAR);
    let silent = folder.run("generate src/other.y");
    assert_eq!((silent.code, &*silent.stdout, &*silent.stderr), (0, "", ""));
    assert!(folder.read("src/other.rs").contains("pub fn parse_tokens"));

    let code = folder.run("generate g.y -o -").ok();
    assert_eq!(folder.names(), ["g.y", "src"]);
    folder.run("-o named.rs g.y").ok();
    folder.run("g.y").ok();
    assert_eq!(
        [folder.read("named.rs"), folder.read("g.rs")],
        [code.as_str(); 2]
    );
}

#[test]
fn options_reach_the_generator() {
    let flags = "--lr slr --actions none --standalone --allow-conflicts";
    let ran = Folder::with(AMBIGUOUS).run(&format!("generate g.y -o - --timings {flags}"));
    assert!(ran.stdout.contains(&format!("lrgen generate g.y {flags}")));
    let messages = ran.fails(0, "warning[conflict]");
    assert!(
        messages.contains("\ntable ") && messages.ends_with(" ms\n"),
        "{messages}"
    );
}

#[test]
fn yaccs_v_writes_the_report_even_when_conflicts_stop_the_parser() {
    let folder = Folder::with(GRAMMAR);
    folder.run("-v g.y").ok();
    assert_eq!(folder.names(), ["g.output", "g.rs", "g.y"]);
    assert_eq!(folder.read("g.output"), folder.run("report g.y").ok());

    fs::remove_file(folder.path("g.output")).unwrap();
    folder.run("generate g.y -v").ok();
    assert_eq!(folder.names(), ["g.output", "g.rs", "g.y"]);

    let parser = folder.read("g.rs");
    folder.write("g.y", AMBIGUOUS);
    folder.run("-v g.y").fails(1, "conflict");
    assert!(folder.read("g.output").contains("1 shift/reduce conflict"));
    assert_eq!(folder.read("g.rs"), parser);
}

#[test]
fn check_tells_a_stale_parser_and_writes_nothing() {
    let folder = Folder::with(GRAMMAR);
    folder
        .run("generate g.y --check -v")
        .fails(1, "`g.rs` is missing");
    assert_eq!(folder.names(), ["g.y"]);
    folder.run("generate g.y").ok();
    let converted = folder.read("g.rs").replace('\n', "\r\n");
    folder.write("g.rs", &converted);
    folder.write("g.y", GRAMMAR.replace('\n', "\r\n"));
    folder.run("generate g.y --check").ok();
    folder
        .run("generate g.y --check --standalone")
        .fails(1, "`g.rs` is stale");
    folder.write("g.y", GRAMMAR.replace("s A", "A s"));
    folder
        .run("generate g.y --check -v")
        .fails(1, "`g.rs` is stale");
    assert_eq!(folder.read("g.rs"), converted);
    let ran = folder.run("generate g.y --check --message-format json");
    let error: serde_json::Value = serde_json::from_str(&ran.fails(1, "stale")).unwrap();
    assert_eq!(error["code"], "stale-output");
}

#[test]
fn only_force_overwrites_what_lrgen_did_not_generate() {
    let folder = Folder::with(GRAMMAR);
    folder.write("g.rs", "fn mine() {}");
    folder.run("generate g.y").fails(2, "with `--force`");
    assert_eq!(folder.read("g.rs"), "fn mine() {}");
    folder.run("generate g.y --force").ok();
    folder.run("generate g.y --check").ok();

    folder.write("g.output", "Notes\n=====\n");
    folder.run("-v g.y").fails(2, "with `--force`");
    assert_eq!(folder.read("g.output"), "Notes\n=====\n");
    for flags in ["--force --lr canonical", "--lr lr0 --allow-conflicts", ""] {
        folder.run(&format!("-v g.y {flags}")).ok();
    }
    assert!(folder.read("g.output").starts_with("g.y: LALR(1)\n"));
}

#[test]
fn the_grammar_is_never_overwritten() {
    let folder = Folder::with(GRAMMAR);
    for name in ["odd.rs", "odd.output", "sub/keep"] {
        folder.write(name, GRAMMAR);
    }
    for arguments in [
        "generate g.y -o g.y --force",
        "generate odd.rs --force",
        "-v odd.output -o -",
        "report g.y -o sub/../g.y",
    ] {
        folder.run(arguments).fails(2, "it is the grammar itself");
    }
    assert_eq!(
        ["g.y", "odd.rs", "odd.output"].map(|it| folder.read(it)),
        [GRAMMAR; 3]
    );
}

#[test]
fn files_that_cannot_be_used_are_named() {
    let folder = Folder::with(GRAMMAR);
    fs::create_dir(folder.path("sub")).unwrap();
    for (arguments, words) in [
        ("check none.y", "cannot read `none.y`: "),
        ("check sub", "cannot read `sub`: it is a folder"),
        ("parse g.y sub", "cannot read `sub`: it is a folder"),
        ("generate g.y -o sub", "cannot write `sub`: it is a folder"),
        ("report g.y -o sub", "cannot write `sub`: it is a folder"),
        ("report g.y -o none/r.txt", "cannot write `none/r.txt`: "),
    ] {
        folder.run(arguments).fails(2, words);
    }
    assert_eq!(folder.names(), ["g.y", "sub"]);
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error_and_the_old_file_stays_whole() {
    let folder = Folder::with(GRAMMAR);
    for command in ["generate g.y --force", "report g.y --format html"] {
        folder
            .run(&format!("{command} -o /dev/full"))
            .fails(2, "No space left");
        let redirected = folder.shell(&format!("lrgen {command} -o - > /dev/full"));
        redirected.fails(2, "cannot write to standard output: No space left");

        // A limit on file sizes makes a write fail half way, as a full disk does.
        folder.write("old", "whole");
        let limited = folder.shell(&format!(
            "trap '' XFSZ; ulimit -f 1; lrgen {command} -o old"
        ));
        limited.fails(2, "cannot write `old`");
        assert_eq!(folder.read("old"), "whole");
        assert_eq!(folder.names(), ["g.y", "old"]);
    }
}

#[test]
#[cfg(unix)]
fn a_read_only_folder_is_an_error() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt};
    use std::os::unix::process::CommandExt;

    const NOBODY: u32 = 65534;
    let folder = Folder::with(GRAMMAR);
    let set_mode = |mode| fs::set_permissions(folder.path(""), fs::Permissions::from_mode(mode));
    // Root may write anywhere, so another user runs a copy that it can reach.
    let is_root = folder.path("g.y").metadata().unwrap().uid() == 0;
    folder
        .shell(&format!("cp '{LRGEN}' lrgen && chmod a+rx lrgen g.y"))
        .ok();
    set_mode(0o555).unwrap();
    let mut command = folder.command("./lrgen");
    if is_root {
        command.uid(NOBODY);
    }
    let ran = Ran::of(command.arg("g.y"), "");
    set_mode(0o755).unwrap();
    ran.fails(2, "cannot write `g.rs`: Permission denied");
}

#[test]
fn output_is_the_same_from_any_folder() {
    let grammar =
        "%token Z Y X W V\n%%\ns : a | b | c ;\na : Z | Y ;\nb : Y | X ;\nc : X | W | V ;";
    let (here, there) = (Folder::with(grammar), Folder::with(grammar));
    there.write("été 2/g.y", grammar);
    for arguments in [
        "generate -o - --allow-conflicts",
        "report --format text",
        "report --format markdown",
        "report --format json",
        "report --format dot",
        "report --format html",
        "classify",
        "sentences",
    ] {
        let mut elsewhere = there.command(LRGEN);
        elsewhere
            .args(arguments.split(' '))
            .arg(there.path("été 2/g.y"));
        let expected = here.run(&format!("{arguments} g.y")).ok();
        assert_eq!(Ran::of(&mut elsewhere, "").ok(), expected, "{arguments}");
    }
    assert_eq!(here.run("check g.y"), there.run("check g.y"));
}
