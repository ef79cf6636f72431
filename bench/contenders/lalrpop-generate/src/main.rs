//! Turns `parser.lalrpop` in the current directory into `parser.rs`.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    lalrpop::Configuration::new()
        .force_build(true)
        .set_out_dir(".")
        .process_file("parser.lalrpop")
}
