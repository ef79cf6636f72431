//! Generates a parser from each grammar under `src/` and `frozen/`, and one that builds a syntax tree
//! from each under `trees/`.

use std::path::Path;

use lrgen_codegen::{Actions, Builder};

fn main() -> Result<(), lrgen_codegen::Error> {
    let trees = || Builder::new().actions(Actions::Tree);
    // Some of these have unused tokens on purpose.
    Builder::new().allow("unused-token").build()?;
    trees().source_dir("trees").build()?;

    // New warnings may come to apply to grammars that can never be edited.
    Builder::new()
        .source_dir("frozen")
        .allow("warnings")
        .build()?;
    let out_dir = Path::new(&std::env::var_os("OUT_DIR").unwrap_or_default()).join("frozen-trees");
    trees()
        .grammar("frozen/format1/language.y")
        .out_dir(out_dir)
        .allow("warnings")
        .build()
}
