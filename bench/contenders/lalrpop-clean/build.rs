fn main() -> Result<(), Box<dyn std::error::Error>> {
    let folder = if cfg!(feature = "lexer") {
        "src/text"
    } else {
        "src/tokens"
    };
    lalrpop::Configuration::new().process_dir(folder)
}
