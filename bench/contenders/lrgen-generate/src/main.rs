//! Does a build script's work: turns a grammar into `parser.rs` in the current directory.

fn main() -> Result<(), lrgen_codegen::Error> {
    let grammar = std::env::args().nth(1).expect("a grammar");
    let builder = lrgen_codegen::Builder::new().force(true);
    builder.generate(grammar)?.write("parser.rs")
}
