//! The text that `parse` reads, and its line ends.

use lrgen_core::diagnostic::Span;
use lrgen_core::source::Sources;

/// A text as the scanner sees it, and the way back to the bytes of its file.
pub struct InputText {
    file: Sources,
    /// The same with LF for CRLF and CR, and the place of each LF that stands for two bytes.
    unified: Option<(Sources, Vec<usize>)>,
}

impl InputText {
    pub fn new(file: Sources) -> Self {
        let unified = None;
        Self { file, unified }
    }

    /// Turns CRLF and CR into LF, for a scanner that has no pattern for CR.
    pub fn unify_line_ends(&mut self) {
        let text = self.file.text();
        let pairs = text.match_indices("\r\n").enumerate();
        let shortened = pairs.map(|(earlier, (at, _))| at - earlier).collect();
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let path = &self.file.main_file().path;
        self.unified = Some((Sources::verbatim(path, text), shortened));
    }

    /// What the scanner reads, and what the spans of tokens refer to.
    pub fn sources(&self) -> &Sources {
        self.unified.as_ref().map_or(&self.file, |it| &it.0)
    }

    /// The bytes of the file that a token's span covers.
    pub fn bytes_of(&self, span: Span) -> Span {
        let shortened = self.unified.as_ref().map_or(&[][..], |it| &it.1);
        let in_file = |at| at + shortened.partition_point(|&feed| feed < at);
        (self.file.main_file()).bytes_of(Span::new(in_file(span.start), in_file(span.end)))
    }
}
