//! Reads a `.y` file: bytes → text → lexemes → syntax tree → [`Grammar`].
//!
//! No step stops at an error, so that one run reports every independent fault.

mod code;
mod decode;
mod language;
mod lexer;
mod limits;
mod literal;
mod lower;
mod parser;
mod report;
mod stray;
mod syntax;

pub use decode::decode;
#[doc(hidden)]
pub use decode::decode_verbatim;
#[doc(hidden)]
pub use limits::MAX_FILE_BYTES;

use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, Language};
use code::Dialect;
use report::Report;
use syntax::File;

/// The outcome of [`read`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    /// The grammar, unless a diagnostic is an error.
    pub grammar: Option<Grammar>,
    /// Errors and warnings, in the order of their places in the file.
    pub diagnostics: Vec<Diagnostic>,
}

/// Reads the text of a grammar file.
///
/// ```
/// let reading = lrgen_core::reader::read("%token N\n%%\nsum : sum '+' N | N ;");
/// assert_eq!(reading.grammar.unwrap().rules.len(), 3);
/// ```
pub fn read(text: &str) -> Reading {
    if let Err(error) = limits::check_size(text.len()) {
        return Report::from(error).finish(None);
    }
    let text = decode::replace_lone_returns(text);
    let (file, mut report) = parse_in_its_language(&text);
    if !file.is_whole {
        return report.finish(None);
    }
    let mut grammar = lower::lower(&file, &mut report);
    let mut useless = Vec::new();
    if !report.has_errors() {
        grammar.mark_useless(&mut useless);
    }
    useless.into_iter().for_each(|found| report.add(found));
    report.finish(Some(grammar))
}

/// Where an action ends depends on its language, and the language shows only in the actions. So
/// the file is parsed as Rust first, and again if that fails or finds another language.
fn parse_in_its_language(text: &str) -> (File<'_>, Report) {
    let (file, report) = parser::parse(text, Dialect::Rust);
    let (dialect, is_foreign) = match file.settings.language {
        Language::Foreign("D", _) => (Dialect::D, true),
        Language::Foreign("Go" | "Java", _) => (Dialect::Go, true),
        Language::Foreign(..) => (Dialect::C, true),
        Language::Undecided if report.has_errors() => (Dialect::C, false),
        Language::Rust if !file.is_whole => (Dialect::C, false),
        _ => return (file, report),
    };
    let (other, other_report) = parser::parse(text, dialect);
    let is_better = match other.settings.language {
        Language::Foreign(..) => true,
        Language::Undecided if file.settings.language == Language::Rust => false,
        Language::Undecided => is_foreign || !other_report.has_errors(),
        Language::Rust => false,
    };
    if is_better {
        (other, other_report)
    } else {
        (file, report)
    }
}
