//! Generates the parsers that the cases include.

fn main() -> Result<(), lrgen_codegen::Error> {
    lrgen_codegen::Builder::new().source_dir("cases").build()
}
