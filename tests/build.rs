//! Generates a parser from each grammar under `src/`, and one that builds a syntax tree from each
//! under `trees/`.

use lrgen_codegen::{Actions, Builder};

fn main() -> Result<(), lrgen_codegen::Error> {
    lrgen_codegen::build()?;
    let trees = Builder::new().source_dir("trees").actions(Actions::Tree);
    trees.build()
}
