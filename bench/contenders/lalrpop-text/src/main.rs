//! JSON text to a value with LALRPOP's faster back end, on its own lexer and on logos.

#[path = "../../logos-text/src/json.rs"]
mod json;
lalrpop_util::lalrpop_mod!(own_lexer);
lalrpop_util::lalrpop_mod!(with_logos);

use harness::json::Value;
use logos::Logos;

fn main() {
    let job = harness::Job::from_arguments();
    let text = job.text();
    let checksum = |value: Option<Value>| value.expect("valid JSON").checksum();
    if job.mode == "logos" {
        let tokens = || {
            let spanned = json::Token::lexer(text).spanned();
            spanned.map(|(token, span)| (token.expect("a token"), &text[span]))
        };
        job.time(
            || with_logos::JsonParser::new().parse(tokens()).ok(),
            checksum,
        );
    } else {
        let parser = own_lexer::JsonParser::new();
        job.time(|| parser.parse(text).ok(), checksum);
    }
}
