//! Generates a parser from each grammar under `tests/` and `frozen/format1/`. A grammar named
//! `NAME.tree.y` gives a parser that builds a syntax tree.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, io};

use lrgen_codegen::{Actions, Builder};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=tests");
    // Some of these grammars have unused tokens on purpose.
    let mut with_actions = Builder::new().source_dir("tests").allow("unused-token");
    let mut with_trees = Builder::new().source_dir("tests").actions(Actions::Tree);
    for grammar in grammars_under(Path::new("tests"))? {
        if grammar.to_string_lossy().ends_with(".tree.y") {
            with_trees = with_trees.grammar(grammar);
        } else {
            with_actions = with_actions.grammar(grammar);
        }
    }
    with_actions.build()?;
    with_trees.build()?;

    // New warnings may come to apply to grammars that can never be edited.
    let frozen = || {
        Builder::new()
            .source_dir("frozen/format1")
            .allow("warnings")
    };
    let out_dir = PathBuf::from(env::var_os("OUT_DIR").ok_or("OUT_DIR is not set")?);
    frozen().out_dir(out_dir.join("format1")).build()?;
    frozen()
        .actions(Actions::Tree)
        .grammar("frozen/format1/language.y")
        .out_dir(out_dir.join("format1-trees"))
        .build()?;
    Ok(())
}

fn grammars_under(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut grammars = Vec::new();
    for entry in folder.read_dir()? {
        let path = entry?.path();
        if path.is_dir() {
            grammars.extend(grammars_under(&path)?);
        } else if path.extension().is_some_and(|it| it == "y") {
            grammars.push(path);
        }
    }
    grammars.sort();
    Ok(grammars)
}
