//! Generation with options.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use lrgen_core::grammar::Method;
use lrgen_core::source::{MAX_FILE_BYTES, Sources};

use crate::pipeline::{Pipeline, Request};
use crate::render::render;
use crate::{Actions, Error, cargo, files, header};

/// Generates parsers with the options of `lrgen generate`.
///
/// ```
/// use lrgen_codegen::{Builder, Method};
///
/// let parser = Builder::new().method(Method::Ielr).generate_from("pair.y", "%% pair : 'a' 'b' ;")?;
/// assert!(parser.code().contains("pub fn parse_tokens"));
/// # Ok::<(), lrgen_codegen::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Builder {
    request: Request,
    force: bool,
    /// What was wrong with an option, kept until there is a `Result` to put it in.
    faults: Vec<String>,
    pub(crate) source_dir: Option<PathBuf>,
    pub(crate) out_dir: Option<PathBuf>,
    pub(crate) grammars: Vec<PathBuf>,
}

/// A generated parser, to write to a file or to compare with one.
///
/// ```
/// use lrgen_codegen::Builder;
///
/// # let folder = std::env::temp_dir().join(format!("lrgen-example-{}", std::process::id()));
/// # std::fs::create_dir_all(&folder)?;
/// let path = folder.join("pair.rs");
/// let old = Builder::new().generate_from("pair.y", "%% pair : 'a' 'b' ;")?;
/// old.write(&path)?;
/// old.check(&path)?;
///
/// let new = Builder::new().generate_from("pair.y", "%% pair : 'a' 'c' ;")?;
/// assert!(new.check(&path).is_err());
/// # std::fs::remove_dir_all(folder)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Generated {
    code: String,
    warnings: String,
    grammar: PathBuf,
    flags: String,
    force: bool,
}

impl Builder {
    /// The defaults: LALR unless the grammar says otherwise, Rust actions, and no conflicts allowed.
    pub fn new() -> Self {
        Self::default()
    }

    /// Builds tables by `method`, whatever the grammar's `%define lr.type`. As `--lr`.
    pub fn method(mut self, method: Method) -> Self {
        self.request.method = Some(method);
        self
    }

    /// Sets what the parser computes. As `--actions`.
    pub fn actions(mut self, actions: Actions) -> Self {
        self.request.actions = actions;
        self
    }

    /// Embeds the runtime, so that the parser needs no crate. As `--standalone`.
    pub fn standalone(mut self, standalone: bool) -> Self {
        self.request.standalone = standalone;
        self
    }

    /// Makes a conflict that `%expect` does not account for a warning. As `--allow-conflicts`.
    pub fn allow_conflicts(mut self, allow: bool) -> Self {
        self.request.judgement.allow_conflicts = allow;
        self
    }

    /// Silences the warning of this name, or all with `"warnings"`. As `--allow`.
    pub fn allow(mut self, warning: &str) -> Self {
        let unknown = self.request.warnings.allow(warning).err();
        self.faults
            .extend(unknown.map(|unknown| unknown.to_string()));
        self
    }

    /// Makes the warning of this name an error, or all with `"warnings"`. As `--deny`.
    pub fn deny(mut self, warning: &str) -> Self {
        let unknown = self.request.warnings.deny(warning).err();
        self.faults
            .extend(unknown.map(|unknown| unknown.to_string()));
        self
    }

    /// Overwrites an output file even if lrgen did not generate it. As `--force`.
    pub fn force(mut self, force: bool) -> Self {
        self.force = force;
        self
    }

    /// The folder in which [`build`](Self::build) looks for grammars; `src` by default.
    pub fn source_dir(mut self, folder: impl Into<PathBuf>) -> Self {
        self.source_dir = Some(folder.into());
        self
    }

    /// The folder to which [`build`](Self::build) writes; cargo's `OUT_DIR` by default.
    pub fn out_dir(mut self, folder: impl Into<PathBuf>) -> Self {
        self.out_dir = Some(folder.into());
        self
    }

    /// Has [`build`](Self::build) take this file, and others named so, instead of searching. One that
    /// is outside the source folder is written under its file name alone.
    pub fn grammar(mut self, path: impl Into<PathBuf>) -> Self {
        self.grammars.push(path.into());
        self
    }

    /// Generates a parser from each `.y` file under the source folder, to the same path under the
    /// output folder with `.rs` for `.y`. It tells cargo what to watch, passes warnings on to it, and
    /// skips a grammar for which nothing has changed.
    ///
    /// # Errors
    /// If there is no grammar, one is at fault, or a file cannot be read or written.
    pub fn build(&self) -> Result<(), Error> {
        cargo::build(self)
    }

    /// Generates a parser from the grammar file at `path`, and writes nothing.
    ///
    /// # Errors
    /// If the grammar is at fault or cannot be read.
    pub fn generate(&self, path: impl AsRef<Path>) -> Result<Generated, Error> {
        self.generate_from(&path, read_grammar(path.as_ref())?)
    }

    /// Generates a parser from a grammar's content. `path` only names it in messages and comments.
    ///
    /// # Errors
    /// If the grammar is at fault.
    pub fn generate_from(
        &self,
        path: impl AsRef<Path>,
        content: impl AsRef<[u8]>,
    ) -> Result<Generated, Error> {
        if let Some(fault) = self.faults.first() {
            return Err(Error::plain(fault));
        }
        let (path, shown) = (path.as_ref(), path.as_ref().display().to_string());
        let sources = Sources::from_bytes(&shown, content.as_ref()).map_err(|error| {
            Error::rendered(&render(&[error], &Sources::from_text(&shown, ""), false))
        })?;
        let pipeline = Pipeline::new(sources, self.request.clone());
        let generation = pipeline.generate();
        let report = render(&generation.diagnostics, pipeline.sources(), false);
        let code = generation.code.ok_or_else(|| Error::rendered(&report))?;
        Ok(Generated {
            code,
            warnings: report,
            grammar: path.to_owned(),
            flags: self.request.flags(),
            force: self.force,
        })
    }
}

pub(crate) fn read_grammar(path: &Path) -> Result<Vec<u8>, Error> {
    files::read(path, MAX_FILE_BYTES).map_err(|error| Error::io("read", path, &error))
}

impl Generated {
    /// The parser's Rust source.
    pub fn code(&self) -> &str {
        &self.code
    }

    /// The warnings, rendered for people; empty if there are none.
    pub fn warnings(&self) -> &str {
        &self.warnings
    }

    /// Writes the parser to `path`, whole or not at all. An identical file is left untouched.
    ///
    /// # Errors
    /// If the file cannot be written, is the grammar, or holds something that lrgen did not generate.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        files::write_parser(path, &self.grammar, &self.code, self.force).map_err(|error| {
            let failure = Error::io("write", path, &error);
            match error.kind() {
                ErrorKind::AlreadyExists => {
                    Error::rendered(&format!("{failure} with `force(true)`"))
                }
                _ => failure,
            }
        })
    }

    /// Makes sure that the file at `path` holds this parser, line ends aside. As `--check`.
    ///
    /// # Errors
    /// If the file is stale, missing or unreadable. The message says how to recreate it.
    pub fn check(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        if files::is_current(path, &self.code).map_err(|error| Error::io("read", path, &error))? {
            return Ok(());
        }
        let [grammar, output] = [&self.grammar, path].map(Path::to_string_lossy);
        let command = header::command(&grammar, &self.flags, &output);
        Err(Error::plain(&format!(
            "`{}` is stale; recreate it with `{command}`",
            path.display()
        )))
    }
}
