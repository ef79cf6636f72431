fn main() -> Result<(), lrgen_codegen::Error> {
    lrgen_codegen::build()
}
