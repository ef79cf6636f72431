//! Why a command stops, and the exit code that says so.

use std::io;
use std::path::Path;
use std::process::ExitCode;

use lrgen_core::diagnostic::Diagnostic;
use lrgen_core::source::Sources;

use crate::messages::{self, MessageFormat};

/// The result of a command, or of a part of one.
pub type Fallible<T = ()> = Result<T, Failure>;

#[derive(Debug)]
pub enum Failure {
    /// The grammar or the input is at fault, and the diagnostics have been shown.
    Diagnosed,
    /// The command line is at fault, or a file could not be read or written.
    Trouble(String),
    /// Whoever read the output has seen enough.
    ClosedPipe,
}

impl Failure {
    /// Shows `error`, which is about `sources`.
    pub fn refuse(error: Diagnostic, sources: &Sources, format: MessageFormat) -> Self {
        messages::show(&[error], sources, format);
        Self::Diagnosed
    }

    /// `cannot {action}`, and the system's reason without its number.
    pub fn io(action: &str, error: &io::Error) -> Self {
        if error.kind() == io::ErrorKind::BrokenPipe {
            return Self::ClosedPipe;
        }
        let reason = error.to_string();
        let reason = reason.split(" (os error").next().unwrap_or_default();
        Self::Trouble(format!("cannot {action}: {reason}"))
    }

    /// ``cannot {verb} `{path}` ``, and why.
    pub fn file(verb: &str, path: &Path, error: &io::Error) -> Self {
        let hint = match error.kind() {
            io::ErrorKind::AlreadyExists => " with `--force`",
            _ => "",
        };
        match Self::io(&format!("{verb} `{}`", path.display()), error) {
            Self::Trouble(message) => Self::Trouble(message + hint),
            other => other,
        }
    }

    /// Says what is left to say.
    pub fn announce(self) -> ExitCode {
        match self {
            Self::Diagnosed => ExitCode::from(1),
            Self::Trouble(message) => {
                messages::error(&message);
                ExitCode::from(2)
            }
            Self::ClosedPipe => ExitCode::SUCCESS,
        }
    }
}
