//! The files that a grammar is read from, in one space of offsets.
//!
//! The files' texts stand one after another in one string, with a line feed between them. So a
//! [`Span`] needs no file of its own, and `&sources.text()[span.range()]` works for any span. Line
//! ends keep their lengths, so a span also measures the bytes of a UTF-8 file.

mod decode;
mod lines;
mod load;
mod setting;

use std::path::Path;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;

pub(crate) use decode::check_size;
pub use decode::{MAX_FILE_BYTES, decode, decode_verbatim};
pub(crate) use lines::ceil_boundary;
pub use lines::floor_boundary;
pub(crate) use load::FileRequest;
pub use load::{Link, Loader};
pub use setting::Setting;

use crate::diagnostic::{Diagnostic, Span};
use lines::{CharacterCounts, LineIndex};

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// One file of [`Sources`].
#[derive(Clone, Debug)]
pub struct SourceFile {
    /// The path, as messages show it.
    pub path: String,
    /// Where its text stands.
    pub span: Span,
    name: String,
    /// The length of the UTF-8 byte-order mark that decoding dropped, or 0.
    mark_bytes: usize,
}

impl SourceFile {
    /// The path from the main file's folder, which is the same wherever the grammar is.
    pub fn name(&self) -> String {
        self.name.clone()
    }

    /// The bytes of the file that `span` covers. A file that is not UTF-8 counts as if it were.
    pub fn bytes_of(&self, span: Span) -> Span {
        let in_file = |offset| offset - self.span.start + self.mark_bytes;
        Span::new(in_file(span.start), in_file(span.end))
    }
}

/// A place in a file. Both numbers start at 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    /// The line. Only a line feed ends one.
    pub line: usize,
    /// The column, in characters.
    pub column: usize,
}

/// Decoded files. The first is the main one.
#[derive(Clone, Debug)]
pub struct Sources {
    text: String,
    files: Vec<SourceFile>,
    /// What came of each request for a file, by the place of the quoted name.
    links: FxHashMap<Span, Link>,
    /// The settings from outside the files, each with the place of its text.
    settings: Vec<(Setting, Span)>,
    // Many runs never ask for a line, and most never for a column.
    lines: OnceLock<LineIndex>,
    characters: OnceLock<CharacterCounts>,
}

impl Sources {
    /// Decodes the grammar file at `path`, as [`decode`] does, but keeps each CRLF.
    ///
    /// # Errors
    /// If the file is too large, or is not text.
    pub fn from_bytes(path: &str, bytes: &[u8]) -> Result<Self, Diagnostic> {
        let text = decode::decode_grammar(bytes)?;
        Ok(Self::from_text(path, &text).decoded_from(bytes))
    }

    /// A grammar's text. If its lines end in a lone CR, they end in LF here.
    pub fn from_text(path: &str, text: &str) -> Self {
        Self::verbatim(path, decode::replace_lone_returns(text).into_owned())
    }

    /// Any text, exactly as it is.
    pub fn verbatim(path: &str, text: String) -> Self {
        let name = Path::new(path).file_name().unwrap_or_default();
        let file = SourceFile {
            path: path.to_owned(),
            name: name.to_string_lossy().into_owned(),
            span: Span::new(0, text.len()),
            mark_bytes: 0,
        };
        Self {
            text,
            files: vec![file],
            links: FxHashMap::default(),
            settings: Vec::new(),
            lines: OnceLock::new(),
            characters: OnceLock::new(),
        }
    }

    /// Notes that the main file's text was decoded from `bytes`, which may have had a byte-order mark.
    #[must_use]
    pub fn decoded_from(mut self, bytes: &[u8]) -> Self {
        if bytes.starts_with(BYTE_ORDER_MARK) {
            self.files[0].mark_bytes = BYTE_ORDER_MARK.len();
        }
        self
    }

    /// Puts the files of `other` after these, and returns where the first of them now stands.
    pub fn append(&mut self, other: Self) -> Span {
        self.text.push('\n');
        let (shift, first) = (self.text.len(), self.files.len());
        self.text.push_str(&other.text);
        for mut file in other.files {
            file.span = Span::new(file.span.start + shift, file.span.end + shift);
            self.files.push(file);
        }
        (self.lines, self.characters) = Default::default();
        self.files[first].span
    }

    /// Puts `setting` after the files, as one more, so that a message can point at it.
    pub fn add_setting(&mut self, setting: Setting) {
        let span = self.append(Self::verbatim(setting::PLACE, setting.text.clone()));
        self.settings.push((setting, span));
    }

    pub(crate) fn settings(&self) -> &[(Setting, Span)] {
        &self.settings
    }

    /// The text of all files.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Every file, the main one first.
    pub fn files(&self) -> &[SourceFile] {
        &self.files
    }

    /// The file that was named first.
    pub fn main_file(&self) -> &SourceFile {
        &self.files[0]
    }

    /// The file that holds `offset`, or ends there.
    pub fn file_at(&self, offset: usize) -> &SourceFile {
        &self.files[self.files.partition_point(|it| it.span.start <= offset) - 1]
    }

    /// The line of its file on which `offset` lies, from 1.
    pub fn line_number(&self, offset: usize) -> usize {
        let (lines, file) = (self.lines(), self.file_at(offset));
        lines.lines_before(offset) - lines.lines_before(file.span.start) + 1
    }

    /// Where `offset` lies in its file.
    pub fn position(&self, offset: usize) -> Position {
        let counts = self
            .characters
            .get_or_init(|| CharacterCounts::new(&self.text));
        let before = |offset| counts.before(&self.text, offset);
        Position {
            line: self.line_number(offset),
            column: before(offset) - before(self.line_at(offset).start) + 1,
        }
    }

    /// The line that holds `offset`, with its line break.
    pub fn line_at(&self, offset: usize) -> Span {
        let (start, next) = self.lines().bounds(offset);
        let file_end = self.file_at(offset).span.end;
        Span::new(start, next.map_or(file_end, |next| next.min(file_end)))
    }

    /// The nearest span that lies within one file and splits no character. The end of a file is on
    /// its last line, not after that line's break.
    pub fn clamp(&self, span: Span) -> Span {
        let file = self.file_at(span.start).span;
        let text = &self.text[file.range()];
        let text = text.strip_suffix('\n').unwrap_or(text);
        let text = text.strip_suffix('\r').unwrap_or(text);
        let text = &self.text[..file.start + text.len()];
        let start = floor_boundary(text, span.start);
        Span::new(start, ceil_boundary(text, span.end.max(start)))
    }

    fn lines(&self) -> &LineIndex {
        self.lines.get_or_init(|| LineIndex::new(&self.text))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_file_counts_its_own_lines_and_bytes() {
        let mut sources = Sources::from_text("a.y", "one\ntwo");
        assert_eq!(sources.line_number(5), 2);
        let second = Sources::from_bytes("dir/b.y", "\u{feff}é\r\nxy z\n".as_bytes()).unwrap();
        let second = sources.append(second);
        assert_eq!(&sources.text()[second.range()], "é\r\nxy z\n");

        assert_eq!(sources.file_at(7).path, "a.y");
        assert_eq!(sources.line_at(7), Span::new(4, 7));
        assert_eq!(sources.clamp(Span::new(5, 99)), Span::new(5, 7));

        let z = sources.text().find('z').unwrap();
        assert_eq!(sources.position(z), Position { line: 2, column: 4 });
        assert_eq!(sources.file_at(z).name(), "b.y");
        assert_eq!(
            sources.file_at(z).bytes_of(Span::new(z, z + 1)),
            Span::new(10, 11)
        );
    }
}
