//! Loads a grammar that is spread over several files.

use std::cell::RefCell;
use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use lrgen_core::diagnostic::Diagnostic;
use lrgen_core::source::{Loader, MAX_FILE_BYTES, Sources};
use lrgen_core::syntax::yacc::load_includes;

use crate::files;
use crate::stamps::Input;

/// The files as they are saved.
pub struct Disk;

impl Loader for Disk {
    fn read(&self, path: &Path) -> Result<Vec<u8>, String> {
        // A pipe or a terminal could keep a build waiting for ever.
        if fs::metadata(path).is_ok_and(|it| !it.is_file() && !it.is_dir()) {
            return Err("it is not an ordinary file".to_owned());
        }
        files::read(path, MAX_FILE_BYTES).map_err(|error| match error.kind() {
            ErrorKind::NotFound => "there is no such file".to_owned(),
            _ => error.to_string(),
        })
    }

    fn identity(&self, path: &Path) -> PathBuf {
        fs::canonicalize(path).unwrap_or_else(|_| path.to_owned())
    }
}

/// The [`Disk`], with a record of what was read from it.
pub(crate) struct RecordingDisk(pub(crate) RefCell<Vec<Input>>);

impl Loader for RecordingDisk {
    fn read(&self, path: &Path) -> Result<Vec<u8>, String> {
        (Disk.read(path)).inspect(|bytes| self.0.borrow_mut().push(Input::new(path, bytes)))
    }

    fn identity(&self, path: &Path) -> PathBuf {
        Disk.identity(path)
    }
}

/// The grammar at `path`, whose content is `bytes`, with every file that `loader` finds for it.
///
/// # Errors
/// If `bytes` are not text. A fault of an included file is reported when the grammar is read.
pub fn load(path: &Path, bytes: &[u8], loader: &dyn Loader) -> Result<Sources, Diagnostic> {
    let mut sources = Sources::from_bytes(&path.display().to_string(), bytes)?;
    load_includes(&mut sources, loader);
    Ok(sources)
}

/// `grammars` without those that are only a part of another. Files that include one another stay, so
/// that their cycle is reported.
pub(crate) fn without_parts(grammars: Vec<PathBuf>) -> Vec<PathBuf> {
    let included_by = |path: &PathBuf| {
        let sources = (Disk.read(path).ok()).and_then(|bytes| load(path, &bytes, &Disk).ok());
        let others = sources.iter().flat_map(|it| &it.files()[1..]);
        Vec::from_iter(others.map(|file| Disk.identity(Path::new(&file.path))))
    };
    let all = Vec::from_iter((grammars.iter()).map(|it| (Disk.identity(it), included_by(it))));
    let is_part = |(own, own_parts): &(PathBuf, Vec<PathBuf>)| {
        (all.iter()).any(|(other, parts)| parts.contains(own) && !own_parts.contains(other))
    };
    let whole = grammars.into_iter().zip(&all).filter(|it| !is_part(it.1));
    whole.map(|(path, _)| path).collect()
}

/// Makes sure that writing to `output` would destroy none of the `included` files.
///
/// # Errors
/// If it would.
pub fn refuse_included<'a>(
    output: &Path,
    mut included: impl Iterator<Item = &'a Path>,
) -> io::Result<()> {
    match included.any(|path| Disk.identity(path) == Disk.identity(output)) {
        true => Err(io::Error::other("it is a part of the grammar")),
        false => Ok(()),
    }
}
