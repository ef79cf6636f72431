//! From a grammar to its table in one step, and the errors and warnings about that table.

mod blame;
mod cause;
mod conflicts;
mod examples;
mod expect;
mod hint;
mod lints;
mod lost_sentence;
mod message;
mod methods;
mod precedence;

pub use crate::analysis::Analysis;
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::Grammar;
use conflicts::ConflictReporter;
#[doc(hidden)]
pub use conflicts::{AdvisedGroup, advise_on_all};
use methods::StrongerMethods;

/// How [`judge`] judges.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Makes a conflict that `%expect` does not account for a warning rather than an error.
    pub allow_conflicts: bool,
    /// Explains every cause of conflicts, not only the first few, and those that `%expect` covers too.
    pub explain_all: bool,
    /// Looks for an input that the table rejects and canonical LR(1) accepts, for the warning
    /// `merging-changes-language`. It takes about as long as building an IELR table.
    pub compare_languages: bool,
}

impl Options {
    /// An error, or a warning if conflicts are allowed.
    fn conflict_diagnostic(&self, message: String) -> Diagnostic {
        match self.allow_conflicts {
            true => Code::Conflict.warning(message),
            false => Code::Conflict.error(message),
        }
    }
}

/// Says what is wrong with a table. No parser may be made from it if any diagnostic is an error.
///
/// Warnings come first, so that the errors are what is left on the screen.
///
/// ```
/// use lrgen_core::check::{Analysis, Options, judge};
///
/// let grammar = lrgen_core::reader::read("%% e : e '+' e | 'n' ;").grammar.unwrap();
/// let analysis = Analysis::new(&grammar, None)?;
/// assert_eq!(analysis.table.conflict_counts().shift_reduce, 1);
///
/// let mut options = Options::default();
/// options.allow_conflicts = true;
/// let found = judge(&grammar, &analysis, &options);
/// assert!(found[0].code == "conflict" && !found[0].is_error());
/// # Ok::<(), lrgen_core::diagnostic::Diagnostic>(())
/// ```
pub fn judge(grammar: &Grammar, analysis: &Analysis, options: &Options) -> Vec<Diagnostic> {
    let stronger = &StrongerMethods::new(grammar, analysis);
    let report = ConflictReporter::new(grammar, analysis, options, stronger).report();

    let mut diagnostics: Vec<_> = lints::lint(grammar, &analysis.table).collect();
    let is_glr = grammar.settings.glr.is_on();
    let endless = match is_glr {
        true => analysis.table.find_glr_loop(grammar),
        false => analysis.table.find_loop(grammar),
    };
    if report.has_culprit {
        // The rules that lose to the culprit are not at fault, and must not be named before it.
        diagnostics.retain(|lint| !lint.is(Code::UnreachableRule));
    } else if options.compare_languages && endless.is_none() && !is_glr {
        diagnostics.extend(lost_sentence::find(
            grammar,
            analysis,
            stronger,
            &report.unexpected,
        ));
    }
    diagnostics.extend(report.diagnostics);
    diagnostics.extend(endless.map(|found| found.diagnostic(grammar)));
    diagnostics
}
