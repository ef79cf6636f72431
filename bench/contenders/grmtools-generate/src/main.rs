//! Turns `parser.y` in the current directory into `parser.rs`, and writes the numbers that
//! grmtools gave its tokens to `ids.rs`.

use std::collections::BTreeMap;

use lrlex::DefaultLexerTypes;
use lrpar::CTParserBuilder;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let parser = CTParserBuilder::<DefaultLexerTypes<u32>>::new()
        .warnings_are_errors(false)
        .show_warnings(false)
        .grammar_path("parser.y")
        .output_path("parser.rs")
        .build()?;
    let mut ids = BTreeMap::new();
    for (name, id) in parser.token_map() {
        ids.insert(name.trim_start_matches('T').parse::<u16>()?, id);
    }
    Ok(std::fs::write(
        "ids.rs",
        format!("{:?}", Vec::from_iter(ids)),
    )?)
}
