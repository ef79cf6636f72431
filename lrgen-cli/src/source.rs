//! Files that are read: the grammar, and the input of `parse`.

use std::io::{self, Read};
use std::path::Path;

use lrgen_codegen::files;
use lrgen_core::diagnostic::{Diagnostic, has_errors};
use lrgen_core::reader;

use crate::failure::{Failure, Outcome};
use crate::messages::{self, MessageFormat};
use crate::offsets::Offsets;

/// `parse` keeps every token and step of its input in memory.
const MAX_INPUT_BYTES: usize = 256 << 20;

/// A decoded file, about which diagnostics can be shown.
pub struct Source {
    /// The path, as it was typed.
    pub name: String,
    pub text: String,
    pub offsets: Offsets,
    format: MessageFormat,
}

impl Source {
    /// Reads a grammar file.
    pub fn grammar(path: &Path, format: MessageFormat) -> Outcome<Self> {
        let (mut source, bytes) = Self::open(Some(path), reader::MAX_FILE_BYTES, format)?;
        source.text = reader::decode(&bytes).map_err(|error| source.refuse(error))?;
        if bytes.contains(&b'\r') {
            let verbatim = reader::decode_verbatim(&bytes).unwrap_or_default();
            source.offsets.drop_returns(&verbatim);
        }
        Ok(source)
    }

    /// Reads the input of `parse` from `path`, or else from standard input.
    pub fn input(path: Option<&Path>) -> Outcome<Self> {
        let (mut source, bytes) = Self::open(path, MAX_INPUT_BYTES, MessageFormat::Human)?;
        if bytes.len() > MAX_INPUT_BYTES {
            let limit = MAX_INPUT_BYTES >> 20;
            let message = format!("the input passes the limit of {limit} MiB");
            let error = Diagnostic::error("input-limit", message);
            return Err(source.refuse(error.help("a generated parser has no such limit")));
        }
        source.text = reader::decode_verbatim(&bytes).map_err(|error| source.refuse(error))?;
        Ok(source)
    }

    /// Reads one byte more than `limit` at most, since a device may have no end.
    fn open(path: Option<&Path>, limit: usize, format: MessageFormat) -> Outcome<(Self, Vec<u8>)> {
        let name = path.map_or("<stdin>".to_owned(), |path| path.display().to_string());
        let bytes = match path {
            Some(path) => files::read(path, limit),
            None => read_standard_input(limit),
        };
        let bytes = bytes.map_err(|error| Failure::io(&format!("read `{name}`"), &error))?;
        let source = Self {
            name,
            text: String::new(),
            offsets: Offsets::new(&bytes),
            format,
        };
        Ok((source, bytes))
    }

    /// Turns CRLF and CR into LF.
    pub fn unify_line_ends(&mut self) {
        self.offsets.drop_returns(&self.text);
        self.text = self.text.replace("\r\n", "\n").replace('\r', "\n");
    }

    /// The last part of the path, which is the same wherever the file is.
    pub fn file_name(&self) -> String {
        let name = Path::new(&self.name).file_name().unwrap_or_default();
        name.display().to_string()
    }

    /// Shows `diagnostics`, and fails if one is an error.
    pub fn diagnose(&self, diagnostics: &[Diagnostic]) -> Outcome {
        self.show(diagnostics);
        match has_errors(diagnostics) {
            true => Err(Failure::Diagnosed),
            false => Ok(()),
        }
    }

    /// Shows `error`.
    pub fn refuse(&self, error: Diagnostic) -> Failure {
        self.show(&[error]);
        Failure::Diagnosed
    }

    fn show(&self, diagnostics: &[Diagnostic]) {
        match self.format {
            _ if diagnostics.is_empty() => {}
            MessageFormat::Human => messages::for_people(diagnostics, &self.name, &self.text),
            MessageFormat::Json => {
                messages::for_programs(diagnostics, &self.name, &self.text, &self.offsets);
            }
        }
    }
}

fn read_standard_input(limit: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    io::stdin().take(limit as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}
