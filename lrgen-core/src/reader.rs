//! Reads a `.y` file: bytes → text → lexemes → syntax tree → EBNF → [`Grammar`].
//!
//! No step stops at an error, so that one run reports every independent fault.

pub use crate::source::decode;

use crate::diagnostic::report::Report;
use crate::diagnostic::{Diagnostic, has_errors};
use crate::ebnf::Ebnf;
use crate::grammar::Grammar;
use crate::source::{self, Sources};
use crate::{lower, syntax};

/// The outcome of [`read`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    /// The grammar, unless a diagnostic is an error.
    pub grammar: Option<Grammar>,
    /// The grammar's rules before sugar is expanded. It is there whenever `grammar` is.
    #[doc(hidden)]
    pub ebnf: Option<Ebnf>,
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
    match source::check_size(text.len()) {
        Ok(()) => read_sources(&Sources::from_text("", text)),
        Err(error) => Reading::new(None, Report::from(error)),
    }
}

/// Reads the grammar of the main file.
#[doc(hidden)]
pub fn read_sources(sources: &Sources) -> Reading {
    let (file, mut report) = syntax::yacc::parse_in_its_language(sources.text());
    let defines = lower::defines::read(&file.defines, &mut report);
    if !file.is_whole {
        return Reading::new(None, report);
    }
    let lowered = lower::lower(&file, defines, &mut report);
    Reading::new(Some(lowered), report)
}

impl Reading {
    fn new(lowered: Option<(Ebnf, Grammar)>, report: Report) -> Self {
        let diagnostics = report.finish();
        let (ebnf, grammar) = lowered.filter(|_| !has_errors(&diagnostics)).unzip();
        Self {
            grammar,
            ebnf,
            diagnostics,
        }
    }
}
