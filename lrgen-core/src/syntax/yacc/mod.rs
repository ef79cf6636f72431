//! The yacc notation, with Bison's additions and lrgen's.

mod language;
mod lexer;
mod parser;
pub(crate) mod stray;

use crate::diagnostic::report::Report;
use crate::grammar::Language;
use crate::syntax::ast::File;
use crate::syntax::host_code::Dialect;

/// Where an action ends depends on its language, and the language shows only in the actions. So
/// the file is parsed as Rust first, and again if that fails or finds another language.
pub(crate) fn parse_in_its_language(text: &str) -> (File<'_>, Report) {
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
