//! From places in a decoded text back to bytes of its file, which programs that edit it need.

use lrgen_core::diagnostic::Span;

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// The bytes that decoding has dropped. A file that is not UTF-8 counts as if it were.
#[derive(Default)]
pub struct Offsets {
    mark: usize,
    /// The places in the text of the line feeds that have lost a carriage return.
    line_feeds: Vec<usize>,
}

impl Offsets {
    /// For the text of `file`, with its line ends as they are.
    pub fn new(file: &[u8]) -> Self {
        let has_mark = file.starts_with(BYTE_ORDER_MARK);
        Self {
            mark: if has_mark { BYTE_ORDER_MARK.len() } else { 0 },
            line_feeds: Vec::new(),
        }
    }

    /// Takes note that each CRLF of `verbatim` is LF in the text.
    pub fn drop_returns(&mut self, verbatim: &str) {
        let pairs = verbatim.match_indices("\r\n").enumerate();
        self.line_feeds = pairs.map(|(earlier, (at, _))| at - earlier).collect();
    }

    pub fn in_file(&self, span: Span) -> Span {
        let shifted = |at| self.mark + at + self.line_feeds.partition_point(|&feed| feed < at);
        Span::new(shifted(span.start), shifted(span.end))
    }
}
