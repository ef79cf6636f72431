//! `lrgen check`, and the flags that allow or deny what it finds.

use crate::support::Folder;

#[test]
fn check_is_silent_about_a_good_grammar_and_strict_about_conflicts() {
    let folder = Folder::textbook();
    let good = folder.run("check assign.y");
    assert_eq!((good.code, &*good.stdout, &*good.stderr), (0, "", ""));
    folder.run("check assign.y --lr slr").fails(1, "conflict");
    folder
        .run("check assign.y --lr slr --allow-conflicts")
        .fails(0, "warning[conflict]");
}

#[test]
fn warnings_can_be_allowed_or_denied_by_name() {
    let folder = Folder::with("%token A SPARE\n%%\ns : A ;");
    for command in ["check g.y", "generate g.y -o -"] {
        let with = |flags: &str| folder.run(&format!("{command} {flags}"));
        with("").fails(0, "warning[unused-token]");
        for flags in [
            "--allow unused-token",
            "--deny warnings --allow unused-token",
        ] {
            assert_eq!(with(flags).fails(0, ""), "");
        }
        for flags in [
            "--deny warnings",
            "--deny unused-token --allow unused-token",
        ] {
            assert_eq!(with(flags).stdout, "");
            with(flags).fails(1, "`unused-token` is denied");
        }
        with("--deny unused-tokens").fails(2, "a similar value exists: 'unused-token'");
    }
}

#[test]
fn costly_explanations_are_given_on_request() {
    let folder = Folder::with("%expect 1\n%%\ns : 'i' s | 'i' s 'e' s | 'a' ;");
    assert_eq!(folder.run("check g.y").fails(0, ""), "");
    folder
        .run("check g.y --explain-all")
        .fails(0, "warning[expected-conflict]");

    let (name, grammar) = ("merging-changes-language", "merge_changes_language.y");
    let run = |arguments: String| Folder::textbook().run(&arguments);
    run(format!("check {grammar}")).fails(0, name);
    assert!(
        !run(format!("generate {grammar} -o -"))
            .fails(0, "")
            .contains(name)
    );
    run(format!("generate {grammar} -o - --deny {name}")).fails(1, name);
}

#[test]
fn check_reads_rust_actions_and_patterns_too() {
    let typed = "%token <Vec<u8>> A\n%%\ns -> Vec<u8> : A { let x = ; $1 } ;";
    Folder::with(typed).run("check g.y").fails(1, "g.y:3:");
    Folder::with("%token A /(/\n%%\ns : A ;")
        .run("check g.y")
        .fails(1, "g.y:1:");
    let in_c = "%{\n#include <stdio.h>\n%}\n%%\ns : 'a' { int *p = 0; printf(\"%d\", *p); } ;";
    Folder::with(in_c).run("check g.y").ok();
}
