//! The command line of yacc and Bison, as Makefiles have it.

use std::fs;

use crate::support::{Folder, Json};

const PAIR: &str = "%token A B\n%%\ns : A B ;\n";
const UNUSED_TOKEN: &str = "%token A B\n%%\ns : A ;\n";
const AMBIGUOUS: &str = "%%\ne : e e | 'a' ;\n";
/// LR(1), but not LALR.
const NEEDS_IELR: &str =
    "%%\ns : 'a' x 'c' | 'a' y 'd' | 'b' y 'c' | 'b' x 'd' ;\nx : 'e' ;\ny : 'e' ;\n";

/// The files that `arguments` make beside the grammar.
fn outputs(arguments: &str) -> String {
    let folder = Folder::with(PAIR);
    folder.run(arguments).ok();
    let entries = fs::read_dir(folder.path("")).unwrap();
    let mut names =
        Vec::from_iter(entries.map(|it| it.unwrap().file_name().into_string().unwrap()));
    names.retain(|name| name != "g.y");
    names.sort();
    names.join(" ")
}

#[test]
fn options_name_the_outputs_as_bisons_do() {
    for (arguments, expected) in [
        ("-d g.y", "g.rs"),
        ("-dv g.y", "g.output g.rs"),
        ("g.y -dtv -o p.rs", "g.output p.rs"),
        ("-y g.y", "y.tab.rs"),
        ("-ydv g.y", "y.output y.tab.rs"),
        ("-b x -v g.y", "x.output x.tab.rs"),
        ("-bx -g g.y", "x.gv x.tab.rs"),
        ("-l -k -p yy --locations -Wall g.y", "g.rs"),
        ("--defines g.y", "g.rs"),
        ("--defines=g.h --header=g.h -Hg.h g.y", "g.rs"),
        ("--report=all g.y", "g.output g.rs"),
        ("-r state,solved --report-file=r.txt g.y", "g.rs r.txt"),
        ("--report=none g.y", "g.rs"),
        ("-g g.y", "g.gv g.rs"),
        ("-gpic.dot --html g.y", "g.html g.rs pic.dot"),
        ("-fsyntax-only g.y", ""),
        ("-fcaret -Wcounterexamples --color=never g.y", "g.rs"),
        ("generate -d -W g.y", "g.rs"),
    ] {
        assert_eq!(outputs(arguments), expected, "{arguments}");
    }
}

#[test]
fn an_option_that_lrgen_lacks_names_what_replaces_it() {
    let folder = Folder::with(PAIR);
    folder.run("-x g.y").fails(2, "lrgen report --format json");
    folder.run("--update g.y").fails(2, "--message-format json");
    folder.run("-S glr.c g.y").fails(2, "%glr-parser");
    folder
        .run("-Wmisspelt g.y")
        .fails(2, "neither one of Bison's");
}

#[test]
fn warnings_are_shown_hidden_or_made_errors() {
    let folder = Folder::with(UNUSED_TOKEN);
    for (options, status, is_shown) in [
        ("-Wall", 0, true),
        ("-Werror", 1, true),
        ("-W error", 1, true),
        ("-Wnone", 0, false),
        ("-Wno-other -Werror", 0, false),
        ("-Wnone,unused-token", 0, true),
        ("-Werror=unused-token", 1, true),
        ("-Werror=precedence", 0, true),
        ("-Wno-error=other -Werror", 0, true),
        ("-Werror --allow unused-token", 0, false),
        ("-Wnone --deny warnings", 0, false),
    ] {
        for command in ["", "check"] {
            let said = folder
                .run(&format!("{command} {options} g.y"))
                .fails(status, "");
            assert_eq!(said.contains("`B`"), is_shown, "{options}: {said}");
        }
    }
}

#[test]
fn conflicts_pass_only_when_an_option_says_so() {
    let folder = Folder::with(AMBIGUOUS);
    folder.run("-Wall g.y").fails(1, "conflict");
    folder.run("-Wnone g.y").fails(1, "conflict");
    folder.run("-y g.y").fails(0, "warning");
    folder.run("-y -Werror g.y").fails(1, "conflict");
    folder
        .run("-Wno-error=conflicts-sr g.y")
        .fails(0, "warning");
    assert_eq!(
        folder
            .run("-Wno-conflicts-sr,no-conflicts-rr g.y")
            .fails(0, ""),
        ""
    );
}

#[test]
fn a_define_acts_as_one_in_the_grammar() {
    let folder = Folder::with(NEEDS_IELR);
    folder.run("g.y").fails(1, "conflict");
    for option in [
        "-D lr.type=ielr",
        "-Dlr.type={ielr}",
        "--define=lr.type=canonical-lr",
    ] {
        folder.run(&format!("{option} g.y")).ok();
        folder.run(&format!("check {option} g.y")).ok();
    }
    folder
        .run("-Dlr.type=ielr -Dapi.error.type=Box<str> -t g.y")
        .ok();
    let parser = folder.read("g.rs");
    assert!(parser.contains("pub fn trace") && parser.contains("Box<str>"));

    // The header's command must give the same file.
    let command = parser.lines().nth(1).unwrap().trim_start_matches("//");
    folder.shell(&command.replace("THIS_FILE", "again.rs")).ok();
    assert_eq!(folder.read("again.rs"), parser);
}

#[test]
fn a_define_that_is_wrong_or_contradicted_is_shown_as_typed() {
    let folder = Folder::with(format!("%define lr.type lalr\n{NEEDS_IELR}"));
    let said = folder.run("-Dlr.type=ielr g.y").fails(1, "defined twice");
    assert!(
        said.contains("lr.type=ielr") && said.contains("g.y:1"),
        "{said}"
    );
    folder.run("-Flr.type=ielr g.y").ok();
    folder.run("-Flr.type=lalr -Flr.type=ielr g.y").ok();
    folder
        .run("-Flr.type=ilr g.y")
        .fails(1, "not a value of `lr.type`");
    folder
        .run("-Flr.type=ielr -Dlr.typ g.y")
        .fails(0, "unknown variable");
    folder.run("-D =x g.y").fails(2, "a variable's name");
}

#[test]
#[cfg(unix)]
#[ignore = "needs make"]
fn make_settles_after_the_grammar_is_touched() {
    let folder = Folder::with(PAIR);
    folder.write("Makefile", "g.rs g.output: g.y\n\tlrgen -dv g.y\n");
    folder
        .shell("make && touch -d '1 hour ago' g.rs g.output && touch g.y")
        .ok();
    folder.shell("make -q g.rs").fails(1, "");
    folder.shell("make && make -q g.rs g.output").ok();
}

#[test]
fn a_parser_that_is_newer_than_its_grammar_keeps_its_time() {
    let folder = Folder::with(PAIR);
    let modified = |name| folder.path(name).metadata().unwrap().modified().unwrap();
    let set = |name, time| {
        fs::File::open(folder.path(name))
            .unwrap()
            .set_modified(time)
            .unwrap()
    };
    let hour = std::time::Duration::from_secs(3600);
    folder.run("g.y").ok();
    let now = modified("g.rs");
    set("g.y", now - 2 * hour);
    set("g.rs", now - hour);
    folder.run("g.y").ok();
    assert_eq!(modified("g.rs"), now - hour);
    set("g.rs", now - 3 * hour);
    folder.run("g.y --check").ok();
    assert_eq!(modified("g.rs"), now - 3 * hour);
    folder.run("g.y").ok();
    assert!(modified("g.rs") >= now);
}

#[test]
fn a_reports_name_chooses_its_format() {
    let folder = Folder::with(PAIR);
    for (name, opening) in [
        ("r.html", "<!doctype html"),
        ("r.HTM", "<!doctype html"),
        ("r.json", "{"),
        ("r.gv", "digraph"),
        ("r.md", "# "),
    ] {
        folder.run(&format!("report g.y -o {name}")).ok();
        assert!(
            folder.read(name).to_lowercase().starts_with(opening),
            "{name}"
        );
    }
    folder.run("report g.y --format text -o r.json").ok();
    assert_eq!(folder.read("r.json"), folder.run("report g.y").ok());
    assert_eq!(
        folder.run("report g.y --format json -o -").json()["format"],
        1
    );
}

#[test]
fn no_report_replaces_a_source_file() {
    let folder = Folder::with(PAIR);
    for name in ["main.rs", "other.y", "scan.l", "OLD.YY"] {
        folder.write(name, "mine");
        folder
            .run(&format!("report g.y -o {name}"))
            .fails(2, "source file");
        folder
            .run(&format!("--force -v --report-file {name} g.y"))
            .fails(2, "source file");
        assert_eq!(folder.read(name), "mine");
    }
    folder.write("g.gv", "digraph mine {}");
    folder.run("-g g.y").fails(2, "did not generate");
    folder.run("-g --force g.y").ok();
    folder.run("-g g.y").ok();
}
