//! Generation with options.

use std::path::{Path, PathBuf};

use lrgen_core::grammar::Method;

use crate::actions::Actions;
use crate::cargo::{self, Layout};
use crate::error::Error;
use crate::generated::{Generated, Generator, read_grammar};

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
    generator: Generator,
    layout: Layout,
}

impl Builder {
    /// The defaults: LALR unless the grammar says otherwise, Rust actions, and no conflicts allowed.
    pub fn new() -> Self {
        Self::default()
    }

    /// Builds tables by `method`, whatever the grammar's `%define lr.type`. As `--lr`.
    pub fn method(mut self, method: Method) -> Self {
        self.generator.request.method = Some(method);
        self
    }

    /// Sets what the parser computes. As `--actions`.
    pub fn actions(mut self, actions: Actions) -> Self {
        self.generator.request.actions = actions;
        self
    }

    /// Embeds the runtime, so that the parser needs no crate. As `--standalone`.
    pub fn standalone(mut self, standalone: bool) -> Self {
        self.generator.request.standalone = standalone;
        self
    }

    /// Makes a conflict that `%expect` does not account for a warning. As `--allow-conflicts`.
    pub fn allow_conflicts(mut self, allow: bool) -> Self {
        self.generator.request.judgement.allow_conflicts = allow;
        self
    }

    /// Silences the warning of this name, or all with `"warnings"`. As `--allow`.
    pub fn allow(mut self, warning: &str) -> Self {
        let unknown = self.generator.request.warnings.allow(warning).err();
        self.generator
            .faults
            .extend(unknown.map(|unknown| unknown.to_string()));
        self
    }

    /// Makes the warning of this name an error, or all with `"warnings"`. As `--deny`.
    pub fn deny(mut self, warning: &str) -> Self {
        let unknown = self.generator.request.warnings.deny(warning).err();
        self.generator
            .faults
            .extend(unknown.map(|unknown| unknown.to_string()));
        self
    }

    /// Overwrites an output file even if lrgen did not generate it. As `--force`.
    pub fn force(mut self, force: bool) -> Self {
        self.generator.force = force;
        self
    }

    /// The folder in which [`build`](Self::build) looks for grammars; `src` by default.
    pub fn source_dir(mut self, folder: impl Into<PathBuf>) -> Self {
        self.layout.source_dir = Some(folder.into());
        self
    }

    /// The folder to which [`build`](Self::build) writes; cargo's `OUT_DIR` by default.
    pub fn out_dir(mut self, folder: impl Into<PathBuf>) -> Self {
        self.layout.out_dir = Some(folder.into());
        self
    }

    /// Has [`build`](Self::build) take this file, and others named so, instead of searching. One that
    /// is outside the source folder is written under its file name alone.
    pub fn grammar(mut self, path: impl Into<PathBuf>) -> Self {
        self.layout.grammars.push(path.into());
        self
    }

    /// Generates a parser from each `.y` file under the source folder, to the same path under the
    /// output folder with `.rs` for `.y`. It tells cargo what to watch, passes warnings on to it, and
    /// skips a grammar for which nothing has changed. A file that another one includes gets no parser,
    /// unless [`grammar`](Self::grammar) names it.
    ///
    /// # Errors
    /// If there is no grammar, one is at fault, or a file cannot be read or written.
    pub fn build(&self) -> Result<(), Error> {
        let mut generator = self.generator.clone();
        generator.request.is_included = true;
        cargo::build(&self.layout, &generator)
    }

    /// Generates a parser from the grammar file at `path`, and writes nothing.
    ///
    /// # Errors
    /// If the grammar is at fault or cannot be read.
    pub fn generate(&self, path: impl AsRef<Path>) -> Result<Generated, Error> {
        self.generate_from(&path, read_grammar(path.as_ref())?)
    }

    /// Generates a parser from a grammar's content. `path` names it in messages and comments, and
    /// says in which folder to look for the files that it includes.
    ///
    /// # Errors
    /// If the grammar is at fault.
    pub fn generate_from(
        &self,
        path: impl AsRef<Path>,
        content: impl AsRef<[u8]>,
    ) -> Result<Generated, Error> {
        self.generator.generate(path.as_ref(), content.as_ref())
    }
}
