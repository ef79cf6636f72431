//! Why generation failed.

use std::fmt;
use std::io;
use std::path::Path;

/// Why generation failed, as text for people.
///
/// Its `Debug` form is that text too, so that `main` can return it.
///
/// ```
/// let error = lrgen_codegen::Builder::new().generate_from("g.y", "%% s : t ;").unwrap_err();
/// assert!(error.to_string().contains("--> g.y:1:8"));
/// ```
pub struct Error {
    report: String,
}

impl Error {
    pub(crate) fn rendered(report: &str) -> Self {
        Self {
            report: report.trim_end().to_owned(),
        }
    }

    pub(crate) fn plain(message: &str) -> Self {
        Self {
            report: format!("error: {message}"),
        }
    }

    pub(crate) fn io(verb: &str, path: &Path, error: &io::Error) -> Self {
        Self::plain(&format!("cannot {verb} `{}`: {error}", path.display()))
    }

    /// All of `errors` as one.
    pub(crate) fn join(errors: Vec<Self>) -> Option<Self> {
        errors.into_iter().reduce(|first, next| Self {
            report: format!("{first}\n\n{next}"),
        })
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.report)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // `main` has already written "Error: " on the line.
        write!(f, "lrgen could not generate a parser\n\n{}", self.report)
    }
}

impl std::error::Error for Error {}
