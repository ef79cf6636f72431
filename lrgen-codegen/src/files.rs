//! Reading grammars and writing output, so that nothing is ever lost or left half written.

use std::fs::{self, File, Metadata};
use std::io::{self, Read, Write};
use std::iter::successors;
use std::path::{Path, PathBuf};

use crate::header::SIGNATURE;

/// A file's bytes, but only one more than `limit`, since a device may have no end.
pub fn read(path: &Path, limit: usize) -> io::Result<Vec<u8>> {
    refuse_folder(path)?;
    let mut bytes = Vec::new();
    File::open(path)?
        .take(limit as u64 + 1)
        .read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Lets `write` write a temporary file that then takes the place of `path`, unless that is `input`.
pub fn replace(
    path: &Path,
    input: &Path,
    write: impl FnOnce(&mut File) -> io::Result<()>,
) -> io::Result<()> {
    refuse_folder(path)?;
    let target = refuse_input(path, input)?;
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        // Renaming would put a file in the place of a device or a pipe.
        return write(&mut File::create(path)?);
    }
    if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
        let kind = io::ErrorKind::PermissionDenied;
        return Err(io::Error::new(kind, "it is read-only"));
    }
    let (temporary, mut file) = create_beside(&target)?;
    let written = write(&mut file)
        .and_then(|()| old.map_or(Ok(()), |old| succeed(&file, &old)))
        .and_then(|()| fs::rename(&temporary, &target));
    if written.is_err() {
        _ = fs::remove_file(&temporary);
    }
    written
}

/// A new file in the folder of `target`. It is never one that was there, nor where a link leads.
fn create_beside(target: &Path) -> io::Result<(PathBuf, File)> {
    let mut number = 0_u64;
    loop {
        let path = target.with_file_name(format!(".lrgen-{}-{number}.tmp", std::process::id()));
        match File::create_new(&path) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => number += 1,
            created => return Ok((path, created?)),
        }
    }
}

/// Readies `file` to take the place of an old one. A disk may say only now that it is full.
fn succeed(file: &File, old: &Metadata) -> io::Result<()> {
    file.set_permissions(old.permissions())?;
    file.sync_data()
}

/// Writes a generated parser, and leaves an identical file untouched. Unless `force` is set, a file
/// that holds anything but a generated parser is an error.
pub fn write_parser(path: &Path, input: &Path, code: &str, force: bool) -> io::Result<()> {
    refuse_input(path, input)?;
    if path.is_file() {
        let old = fs::read(path)?;
        if is_same_text(&old, code) {
            return Ok(());
        }
        if !(force
            || old.trim_ascii().is_empty()
            || without_mark(&old).starts_with(SIGNATURE.as_bytes()))
        {
            return Err(foreign_content());
        }
    }
    replace(path, input, |file| file.write_all(code.as_bytes()))
}

/// The error for a file that only force may overwrite.
pub fn foreign_content() -> io::Error {
    let message = "it holds something that lrgen did not generate; move it, or force the overwrite";
    io::Error::new(io::ErrorKind::AlreadyExists, message)
}

/// Whether the file at `path` holds `code`, whatever git did to its line ends. A missing one does not.
pub fn is_current(path: &Path, code: &str) -> io::Result<bool> {
    match read(path, 2 * code.len() + 3) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(false),
        old => Ok(is_same_text(&old?, code)),
    }
}

/// Gives the file at `path` the present time, so that `make` sees that it is up to date.
///
/// It writes the first byte again. Setting the time would read a finer clock than the file system's,
/// and the file could then seem newer than a grammar that is saved just after.
pub fn touch(path: &Path) -> io::Result<()> {
    let first = read(path, 0)?;
    File::options().write(true).open(path)?.write_all(&first)
}

fn is_same_text(old: &[u8], code: &str) -> bool {
    let is_kept = |byte: &&u8| **byte != b'\r';
    old == code.as_bytes()
        || without_mark(old)
            .iter()
            .filter(is_kept)
            .eq(code.as_bytes().iter().filter(is_kept))
}

fn without_mark(bytes: &[u8]) -> &[u8] {
    bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes)
}

fn refuse_folder(path: &Path) -> io::Result<()> {
    if path.is_dir() {
        Err(io::Error::other("it is a folder, not a file"))
    } else {
        Ok(())
    }
}

/// Where `path` leads if it is a link to a file that is not there yet.
fn end_of_links(path: &Path) -> io::Result<PathBuf> {
    const MOST_LINKS: usize = 40;
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    let mut chain = Vec::from_iter(successors(Some(path.to_owned()), follow).take(MOST_LINKS));
    (chain.pop().filter(|_| chain.len() + 1 < MOST_LINKS))
        .ok_or_else(|| io::Error::other("its links go round in a circle"))
}

/// The file that `path` leads to, unless that is `input`.
fn refuse_input(path: &Path, input: &Path) -> io::Result<PathBuf> {
    let target = fs::canonicalize(path).or_else(|_| end_of_links(path))?;
    match fs::canonicalize(input) {
        Ok(input) if input == target => Err(io::Error::other("it is the grammar itself")),
        _ => Ok(target),
    }
}
