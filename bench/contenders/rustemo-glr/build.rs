fn main() {
    let settings = rustemo_compiler::Settings::new().parser_algo(rustemo_compiler::ParserAlgo::GLR);
    let settings = settings.builder_type(rustemo_compiler::BuilderType::Generic);
    settings.process_dir().expect("a valid grammar");
}
