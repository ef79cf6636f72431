//! Generates the parser from `src/settings.y`.

fn main() -> Result<(), lrgen_codegen::Error> {
    lrgen_codegen::build()
}
