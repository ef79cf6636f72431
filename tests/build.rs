//! Generates a parser from each grammar under `src/`.

fn main() -> Result<(), lrgen_codegen::Error> {
    lrgen_codegen::build()
}
