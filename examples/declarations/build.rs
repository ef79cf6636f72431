//! Generates the parser from `src/statements.y`.

fn main() -> Result<(), lrgen_codegen::Error> {
    lrgen_codegen::build()
}
