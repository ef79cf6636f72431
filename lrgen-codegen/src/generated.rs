//! From one grammar's bytes to its parser, with the diagnostics rendered as text.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use lrgen_core::source::{MAX_FILE_BYTES, Sources};

use crate::disk::{self, RecordingDisk};
use crate::error::Error;
use crate::pipeline::{Pipeline, Request};
use crate::render::render;
use crate::stamps::{Input, Stamps};
use crate::{files, header};

/// The options that apply to each grammar.
#[derive(Clone, Debug, Default)]
pub(crate) struct Generator {
    pub(crate) request: Request,
    pub(crate) force: bool,
    /// What was wrong with an option, kept until there is a `Result` to put it in.
    pub(crate) faults: Vec<String>,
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
    inputs: Vec<Input>,
    flags: String,
    force: bool,
}

impl Generator {
    pub(crate) fn generate(&self, path: &Path, content: &[u8]) -> Result<Generated, Error> {
        if let Some(fault) = self.faults.first() {
            return Err(Error::plain(fault));
        }
        let shown = path.display().to_string();
        let loader = RecordingDisk(vec![Input::new(path, content)].into());
        let sources = disk::load(path, content, &loader).map_err(|error| {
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
            inputs: loader.0.into_inner(),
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

    /// Every file that was read to make it, the grammar first.
    pub(crate) fn inputs(&self) -> &[Input] {
        &self.inputs
    }

    /// Writes the parser to `path`, whole or not at all. An identical file is left untouched.
    ///
    /// # Errors
    /// If the file cannot be written, is the grammar, or holds something that lrgen did not generate.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let (path, stamps) = (path.as_ref(), Stamps::of_script());
        self.write_unstamped(path)?;
        // The stamp lets a later run of the script remove the parser, if it no longer writes it.
        stamps.inspect(|stamps| stamps.record(path, "", &self.inputs, ""));
        Ok(())
    }

    pub(crate) fn write_unstamped(&self, path: &Path) -> Result<(), Error> {
        let included = self.inputs[1..].iter().map(|input| input.path.as_path());
        let written = disk::refuse_included(path, included)
            .and_then(|()| files::write_parser(path, &self.grammar, &self.code, self.force));
        written.map_err(|error| {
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
