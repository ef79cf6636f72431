//! Reads the files that a command is given: the grammar, and the input of `parse`.

use std::io::{self, Read};
use std::path::Path;

use lrgen_codegen::disk::{self, Disk};
use lrgen_codegen::files;
use lrgen_core::diagnostic::{Code, Diagnostic};
use lrgen_core::source::{MAX_FILE_BYTES, Sources, decode_verbatim};

use crate::failure::{Failure, Fallible};
use crate::messages::MessageFormat;

/// `parse` keeps every token and step of its input in memory.
const MAX_INPUT_BYTES: usize = 256 << 20;

/// Reads a grammar file, and those that it includes. If it is no text, that is said in `format`.
pub fn grammar(path: &Path, format: MessageFormat) -> Fallible<Sources> {
    let (name, bytes) = read(Some(path), MAX_FILE_BYTES)?;
    disk::load(path, &bytes, &Disk).map_err(|error| unreadable(error, &name, format))
}

/// Reads a text to parse from `path`, or else from standard input.
pub fn text(path: Option<&Path>) -> Fallible<Sources> {
    let (name, bytes) = read(path, MAX_INPUT_BYTES)?;
    let text = check_size(&bytes).and_then(|()| decode_verbatim(&bytes));
    let text = text.map_err(|error| unreadable(error, &name, MessageFormat::Human))?;
    Ok(Sources::verbatim(&name, text).decoded_from(&bytes))
}

/// A file's name and bytes. It reads one byte more than `limit` at most, as a device may have no end.
fn read(path: Option<&Path>, limit: usize) -> Fallible<(String, Vec<u8>)> {
    let name = path.map_or("<stdin>".to_owned(), |path| path.display().to_string());
    let bytes = match path {
        Some(path) => files::read(path, limit),
        None => read_standard_input(limit),
    };
    let bytes = bytes.map_err(|error| Failure::io(&format!("read `{name}`"), &error))?;
    Ok((name, bytes))
}

fn read_standard_input(limit: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    io::stdin().take(limit as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn check_size(bytes: &[u8]) -> Result<(), Diagnostic> {
    if bytes.len() <= MAX_INPUT_BYTES {
        return Ok(());
    }
    let limit = MAX_INPUT_BYTES >> 20;
    let error = Code::InputLimit.error(format!("the input passes the limit of {limit} MiB"));
    Err(error.help("a generated parser has no such limit"))
}

fn unreadable(error: Diagnostic, name: &str, format: MessageFormat) -> Failure {
    Failure::refuse(error, &Sources::from_text(name, ""), format)
}
