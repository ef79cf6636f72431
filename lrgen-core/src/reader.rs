//! Reads a `.y` file: bytes → text → syntax tree → abstract syntax → EBNF → [`Grammar`].
//!
//! No step stops at an error, so that one run reports every independent fault.

pub use crate::source::decode;

use crate::diagnostic::report::Report;
use crate::diagnostic::{Diagnostic, Span, has_errors};
use crate::ebnf::Ebnf;
use crate::grammar::Grammar;
use crate::lower;
use crate::source::{self, Sources};
use crate::syntax::yacc::{self, Parse, Tree};

/// The outcome of [`read`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    /// The grammar, unless a diagnostic is an error.
    pub grammar: Option<Grammar>,
    /// The grammar's rules before sugar is expanded. It is there whenever `grammar` is.
    #[doc(hidden)]
    pub ebnf: Option<Ebnf>,
    /// The file as it is written. It is there even if the file has errors.
    #[doc(hidden)]
    pub tree: Tree,
    /// The files that it includes, directly or not, as they are written.
    #[doc(hidden)]
    pub included: Vec<Tree>,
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
        Err(error) => {
            let tree = yacc::unread(Span::new(0, text.len()));
            Reading::new(tree, Vec::new(), None, Report::from(error))
        }
    }
}

/// Reads the grammar of the main file, with the files that were loaded for it.
#[doc(hidden)]
pub fn read_sources(sources: &Sources) -> Reading {
    let Parse {
        tree,
        included,
        ast,
        mut report,
    } = yacc::parse_grammar(sources);
    let defines = lower::defines::read(&ast.defines, &mut report);
    if !ast.is_whole {
        return Reading::new(tree, included, None, report);
    }
    let lowered = lower::lower(&ast, defines, &mut report);
    Reading::new(tree, included, Some(lowered), report)
}

impl Reading {
    fn new(
        tree: Tree,
        included: Vec<Tree>,
        lowered: Option<(Ebnf, Grammar)>,
        report: Report,
    ) -> Self {
        let diagnostics = report.finish();
        let (ebnf, grammar) = lowered.filter(|_| !has_errors(&diagnostics)).unzip();
        Self {
            grammar,
            ebnf,
            tree,
            included,
            diagnostics,
        }
    }
}
