//! Generates the parser from `src/grammar.y`.

fn main() -> Result<(), lrgen_codegen::Error> {
    lrgen_codegen::build()
}
