//! Generates the parser from `src/formula.y`.

fn main() -> Result<(), lrgen_codegen::Error> {
    lrgen_codegen::build()
}
