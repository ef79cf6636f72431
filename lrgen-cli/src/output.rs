//! Where results go: standard output, or a file that is replaced whole or not at all.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;

use lrgen_codegen::files;

use crate::failure::{Failure, Fallible};
use crate::progress;

/// What views write to. One type, so that the buffer's fast path is inlined.
pub type Sink<'a> = BufWriter<&'a mut dyn Write>;

const BUFFER_BYTES: usize = 64 * 1024;

/// `path`, unless it is absent or `-`, which stand for the standard streams.
pub fn file_of(path: Option<&Path>) -> Option<&Path> {
    path.filter(|path| path.as_os_str() != "-")
}

/// Lets `write` write to standard output.
pub fn print(write: impl FnOnce(&mut Sink) -> io::Result<()>) -> Fallible {
    print_counting("writing", None, |out, _| write(out))
}

/// As [`print`], where `write` calls its second argument for each of `total` pieces.
pub fn print_counting(
    task: &str,
    total: Option<usize>,
    write: impl FnOnce(&mut Sink, &dyn Fn()) -> io::Result<()>,
) -> Fallible {
    let print = |tick: &dyn Fn()| buffered(&mut io::stdout().lock(), |out| write(out, tick));
    let printed = match may_be_watched() {
        true => print(&|| {}),
        false => progress::counting(task, total, print),
    };
    printed.map_err(|error| Failure::io("write to standard output", &error))
}

/// Lets `write` write to `path`, or else to standard output, but never over `input`.
pub fn deliver(
    path: Option<&Path>,
    input: &Path,
    write: impl FnOnce(&mut Sink) -> io::Result<()>,
) -> Fallible {
    let Some(path) = file_of(path) else {
        return print(write);
    };
    let replace = || files::replace(path, input, |file| buffered(file, write));
    progress::during("writing", replace).map_err(|error| Failure::file("write", path, &error))
}

/// Whether standard output may be on the screen, directly or in a pager. A bar would garble it.
fn may_be_watched() -> bool {
    #[cfg(unix)]
    if std::fs::metadata("/dev/stdout")
        .is_ok_and(|it| std::os::unix::fs::FileTypeExt::is_fifo(&it.file_type()))
    {
        return true;
    }
    io::stdout().is_terminal()
}

fn buffered(to: &mut dyn Write, write: impl FnOnce(&mut Sink) -> io::Result<()>) -> io::Result<()> {
    let mut sink = BufWriter::with_capacity(BUFFER_BYTES, to);
    write(&mut sink)?;
    sink.flush()
}
