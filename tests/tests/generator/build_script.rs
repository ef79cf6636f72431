//! `Builder` and the files that it writes. `.ci/packages` runs it under cargo itself.

use std::fs;
use std::time::SystemTime;

use lrgen_codegen::{Builder, Method};
use lrgen_tests::scratch::{Scratch, succeed};

const GRAMMAR: &str = "%token A\n%%\ns : A ;\n";

/// The build script that the other tests run in a process of its own. Alone, it finds no grammar.
#[test]
fn script() {
    let builder = Builder::new()
        .method(std::env::var("METHOD").map_or(Method::Lalr, |name| name.parse().unwrap()));
    match std::env::var_os("IS_BUILD_SCRIPT") {
        Some(_) => builder
            .build()
            .unwrap_or_else(|error| println!("{error:?}")),
        None => assert!(
            builder
                .source_dir("no such folder")
                .out_dir("nowhere")
                .build()
                .is_err()
        ),
    }
}

pub fn run_script(scratch: &Scratch, method: &str) -> String {
    let mut command = scratch.command(std::env::current_exe().unwrap());
    command.args(["--exact", "build_script::script", "--nocapture"]);
    succeed(
        command
            .env("IS_BUILD_SCRIPT", "1")
            .env("METHOD", method)
            .env("OUT_DIR", scratch.path("out")),
    )
}

fn modified(scratch: &Scratch, name: &str) -> SystemTime {
    fs::metadata(scratch.path(name))
        .unwrap()
        .modified()
        .unwrap()
}

#[test]
fn outputs_follow_the_grammars_and_the_options() {
    let scratch = Scratch::new();
    let read = |name| scratch.read(name);
    scratch.write("src/one.y", GRAMMAR);
    assert!(run_script(&scratch, "lalr").contains("cargo:rerun-if-changed=src\n"));
    let first = modified(&scratch, "out/one.rs");

    scratch.write(
        "src/one.y",
        format!("{GRAMMAR}/* no change to the parser */"),
    );
    scratch.write("src/db/two.y", format!("{GRAMMAR}orphan : A ;"));
    for _ in 0..2 {
        assert!(
            run_script(&scratch, "lalr").contains("cargo:warning=warning[useless-nonterminal]")
        );
    }
    assert_eq!(modified(&scratch, "out/one.rs"), first);

    fs::remove_file(scratch.path("out/db/two.rs")).unwrap();
    run_script(&scratch, "lalr");
    assert!(read("out/db/two.rs").contains("--lr lalr"));
    fs::remove_file(scratch.path("src/db/two.y")).unwrap();
    run_script(&scratch, "ielr");
    assert!(read("out/one.rs").contains("--lr ielr") && !scratch.path("out/db/two.rs").exists());
}

#[test]
fn a_broken_grammar_fails_every_run_and_leaves_the_old_output_whole() {
    let scratch = Scratch::new();
    scratch.write("src/one.y", GRAMMAR);
    run_script(&scratch, "lalr");
    let old = scratch.read("out/one.rs");
    scratch.write("src/one.y", GRAMMAR.replace(": A", ": B"));
    for _ in 0..2 {
        assert!(run_script(&scratch, "lalr").contains("--> src/one.y:3:5\n"));
    }
    assert_eq!(scratch.read("out/one.rs"), old);
}

#[test]
fn the_macro_takes_keywords_and_attributes() {
    let scratch = Scratch::new();
    for name in ["type", "match", "plain"] {
        scratch.write(&format!("src/{name}.y"), GRAMMAR);
    }
    run_script(&scratch, "lalr");
    let library = "//! A library.
        #![deny(missing_docs)]
        lrgen_runtime::include_parser!(\n/// Types.\npub r#type);
        lrgen_runtime::include_parser!(#[allow(missing_docs)] pub r#match);
        lrgen_runtime::include_parser!(#[doc = \"The rest.\"] pub plain);";
    scratch.write("lib.rs", library);
    let mut rustc = scratch.compiler("rustc", "lib.rs");
    rustc.args(["--edition=2021", "--crate-type=lib", "--emit=metadata"]);
    succeed(rustc.env("OUT_DIR", scratch.path("out")));
}

#[test]
fn nothing_of_the_users_is_overwritten() {
    let scratch = Scratch::new();
    let grammar = scratch.write("g.y", GRAMMAR);
    let mine = scratch.write("mine.rs", "fn main() {}");
    let careful = Builder::new().generate(&grammar).unwrap();
    let forced = Builder::new().force(true).generate(&grammar).unwrap();
    for (generated, name, words) in [
        (&careful, "mine.rs", "did not generate"),
        (&forced, "./g.y", "the grammar itself"),
        (&forced, "", "a folder"),
    ] {
        let error = generated.write(scratch.path(name)).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
    assert_eq!(scratch.read("mine.rs"), "fn main() {}");
    assert_eq!(scratch.read("g.y"), GRAMMAR);
    forced.write(&mine).unwrap();
    careful.check(&mine).unwrap();
}

#[test]
fn only_a_real_change_makes_a_file_stale() {
    let scratch = Scratch::new();
    let generated = Builder::new().generate_from("g.y", GRAMMAR).unwrap();
    generated
        .check(scratch.write("g.rs", generated.code().replace('\n', "\r\n")))
        .unwrap();
    let error = generated
        .check(scratch.write("g.rs", generated.code().replace("    A,", "    B,")))
        .unwrap_err();
    assert!(
        error
            .to_string()
            .contains("recreate it with `lrgen generate g.y -o "),
        "{error}"
    );
    assert!(generated.check(scratch.path("missing.rs")).is_err());
}

#[test]
fn the_parsers_of_the_runtimes_examples_are_current() -> Result<(), lrgen_codegen::Error> {
    let path = |name| {
        lrgen_tests::scratch::repository()
            .join("lrgen-runtime/doctests")
            .join(name)
    };
    let generate = |actions| Builder::new().actions(actions).generate(path("sum.y"));
    generate(lrgen_codegen::Actions::Rust)?.check(path("sum.rs"))?;
    generate(lrgen_codegen::Actions::Tree)?.check(path("sum_tree.rs"))
}

#[cfg(unix)]
#[test]
fn links_are_followed_and_a_read_only_file_stays() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let scratch = Scratch::new();
    let generated = Builder::new().generate_from("g.y", GRAMMAR).unwrap();
    let refusal = |name| generated.write(scratch.path(name)).unwrap_err().to_string();

    symlink("real.rs", scratch.path("link.rs")).unwrap();
    generated.write(scratch.path("link.rs")).unwrap();
    generated.check(scratch.path("real.rs")).unwrap();
    symlink("circle.rs", scratch.path("circle.rs")).unwrap();
    assert!(refusal("circle.rs").contains("in a circle"));

    let locked = scratch.write("locked.rs", "");
    fs::set_permissions(&locked, fs::Permissions::from_mode(0o444)).unwrap();
    assert!(refusal("locked.rs").contains("read-only"));
    assert_eq!(fs::read(locked).unwrap(), b"");
}
