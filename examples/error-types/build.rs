//! Generates the parser from `src/calc.y`.

fn main() -> Result<(), lrgen_codegen::Error> {
    lrgen_codegen::build()
}
