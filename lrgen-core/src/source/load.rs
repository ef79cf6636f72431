//! Adds the files that a grammar names to its [`Sources`].
//!
//! Core does no I/O, so a [`Loader`] fetches the bytes. What came of each request is kept as a
//! [`Link`], by the place of the request. Later stages look it up there and need no loader.

use std::path::{Path, PathBuf};

use super::{MAX_FILE_BYTES, Sources};
use crate::diagnostic::{Code, Diagnostic, Span};

/// A way to get files: from a disk, or from an editor that has unsaved changes.
pub trait Loader {
    /// The bytes of the file at `path`.
    ///
    /// # Errors
    /// Why there are none, as a phrase such as "there is no such file".
    fn read(&self, path: &Path) -> Result<Vec<u8>, String>;

    /// A value that is the same for all paths to one file, such as its canonical path.
    fn identity(&self, path: &Path) -> PathBuf;
}

/// What came of a request for a file.
#[derive(Clone, Debug)]
pub enum Link {
    /// This request loaded the file, which stands at this span.
    Loaded(Span),
    /// An earlier request had loaded it.
    Repeated(Span),
    /// It could not be loaded.
    Failed(Box<Diagnostic>),
}

/// A file's name as a grammar writes it, which is relative to the file that holds it.
pub(crate) struct FileRequest {
    /// The name in its quotes.
    pub span: Span,
    /// The path to open, and to show in messages.
    pub path: PathBuf,
    /// The path from the main file's folder.
    name: String,
}

impl Sources {
    /// What came of the request whose quoted name stands at `span`, if it was tried.
    pub fn link(&self, span: Span) -> Option<&Link> {
        self.links.get(&span)
    }

    /// The request for the file whose quoted name stands at `span`. As in C, a name has no escapes,
    /// and `\` separates folders as `/` does.
    pub(crate) fn request(&self, span: Span) -> FileRequest {
        let written = self.text[span.start + 1..span.end - 1].replace('\\', "/");
        let written = written.trim_start_matches("./");
        let holder = self.file_at(span.start);
        let folder = Path::new(&holder.path).parent().unwrap_or(Path::new(""));
        // An absolute path says where the project lies, which generated code must not.
        let name = match (Path::new(written).has_root(), holder.name.rsplit_once('/')) {
            (true, _) => written.rsplit('/').next().unwrap_or_default().to_owned(),
            (false, Some((folder, _))) => format!("{folder}/{written}"),
            (false, None) => written.to_owned(),
        };
        let path = folder.join(written);
        FileRequest { span, path, name }
    }

    /// Fetches and decodes a file, and puts it after the others.
    pub(crate) fn fetch(&mut self, request: &FileRequest, loader: &dyn Loader) -> Link {
        match self.decode(request, loader) {
            Ok(mut file) => {
                file.files[0].name.clone_from(&request.name);
                Link::Loaded(self.append(file))
            }
            Err(error) => Link::Failed(Box::new(error.label(request.span, ""))),
        }
    }

    pub(crate) fn set_link(&mut self, span: Span, link: Link) {
        self.links.insert(span, link);
    }

    fn decode(&self, request: &FileRequest, loader: &dyn Loader) -> Result<Self, Diagnostic> {
        let path = request.path.display().to_string();
        let cannot_read = |reason: &str| format!("cannot read `{path}`: {reason}");
        let bytes = loader.read(&request.path).map_err(|reason| {
            let error = Code::UnreadableFile.error(cannot_read(&reason));
            error.note("a name is relative to the folder of the file that holds it")
        })?;
        if self.text.len() + bytes.len() > MAX_FILE_BYTES {
            let limit = MAX_FILE_BYTES >> 20;
            let message =
                format!("with `{path}`, the grammar passes the size limit of {limit} MiB");
            return Err(Code::SizeLimit.error(message));
        }
        Self::from_bytes(&path, &bytes).map_err(|mut error| {
            error.message = cannot_read(&error.message.replacen("this is", "it is", 1));
            error
        })
    }
}
