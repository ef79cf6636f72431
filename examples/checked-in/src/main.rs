//! Expands page ranges: `cargo run -p checked-in -- "1, 4-6, 18-"`.
//!
//! `ranges.rs` is generated from `ranges.y` and committed. The scanner is written by hand.

mod ranges;

use std::ops::Range;
use std::process::ExitCode;

use ranges::Token;

const LAST_PAGE: u32 = 20;

/// Each token of `text` with its bytes.
fn scan(text: &str) -> impl Iterator<Item = (Result<Token, &'static str>, Range<usize>)> {
    let mut rest = text;
    std::iter::from_fn(move || {
        rest = rest.trim_start();
        let start = text.len() - rest.len();
        let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
        let word;
        (word, rest) = rest.split_at(digits.max(rest.chars().next()?.len_utf8()));
        let token = match word {
            "," => Ok(Token::Comma),
            "-" => Ok(Token::Minus),
            _ => word.parse().map(Token::PAGE).or(Err("not a page number")),
        };
        Some((token, start..start + word.len()))
    })
}

fn main() -> ExitCode {
    let text = std::env::args().skip(1).collect::<Vec<_>>().join(" ");
    match ranges::parse_tokens(scan(&text), LAST_PAGE) {
        Ok(pages) => {
            println!("{pages:?}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{}", error.render(&text));
            ExitCode::FAILURE
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pages(text: &str) -> Result<Vec<u32>, String> {
        ranges::parse_tokens(scan(text), LAST_PAGE).map_err(|error| error.locate(text).to_string())
    }

    #[test]
    fn the_committed_parser_is_current() -> Result<(), lrgen_codegen::Error> {
        lrgen_codegen::Builder::new()
            .generate("src/ranges.y")?
            .check("src/ranges.rs")
    }

    #[test]
    fn ranges_are_expanded() {
        assert_eq!(pages("1, 4-6, 19-").unwrap(), [1, 4, 5, 6, 19, 20]);
    }

    #[test]
    fn faults_are_located() {
        assert_eq!(pages("1, 21").unwrap_err(), "1:4: there is no page 21");
        assert_eq!(
            pages("1,é").unwrap_err(),
            "1:3: not a page number, expected page"
        );
        assert_eq!(
            pages("1 2").unwrap_err(),
            r#"1:3: unexpected page, expected ",", "-" or end of input"#
        );
    }
}
