//! Generates a parser that builds a syntax tree from `src/config.y`.

use lrgen_codegen::{Actions, Builder};

fn main() -> Result<(), lrgen_codegen::Error> {
    Builder::new().actions(Actions::Tree).build()
}
