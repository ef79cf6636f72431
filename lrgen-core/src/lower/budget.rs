//! Bounds the work of lowering, since instances and inlining can multiply a small file without end.

use crate::diagnostic::report::Report;
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::ValueType;
use crate::syntax::limits::{self, MAX_SYMBOLS};

/// The work that all stages together have done.
pub(super) struct Budget {
    /// In symbols.
    spent: usize,
    is_exceeded: bool,
    /// Whether the file has CRLF line ends. They count as one byte, so that a file reaches a limit
    /// at the same place whichever line ends it has.
    has_crlf: bool,
}

impl Budget {
    pub fn new(text: &str) -> Self {
        Self {
            spent: 0,
            is_exceeded: false,
            has_crlf: text.as_bytes().contains(&b'\r'),
        }
    }

    /// Whether a limit has been passed. Nothing expands after that.
    pub fn is_exceeded(&self) -> bool {
        self.is_exceeded
    }

    /// Counts `symbols` towards the size of the grammar, and tells whether there was room.
    pub fn spend(&mut self, symbols: usize, span: Span, report: &mut Report) -> bool {
        self.spent = self.spent.saturating_add(symbols);
        if self.spent > MAX_SYMBOLS {
            self.exceed(limits::too_many_symbols(span), report);
        }
        !self.is_exceeded
    }

    /// Counts a copy of `bytes` of text, as [`spend`](Self::spend) does symbols.
    pub fn spend_bytes(&mut self, bytes: usize, span: Span, report: &mut Report) -> bool {
        const BYTES_PER_SYMBOL: usize = 64;
        self.spend(bytes / BYTES_PER_SYMBOL, span, report)
    }

    /// Counts a copy of the piece of `text` at `span`.
    pub fn spend_copy(&mut self, text: &str, span: Span, report: &mut Report) -> bool {
        self.spend_bytes(self.text_bytes(text, span.start, span.end), span, report)
    }

    /// Reports `error` if it is about the first limit that is passed.
    pub fn exceed(&mut self, error: Diagnostic, report: &mut Report) {
        if !std::mem::replace(&mut self.is_exceeded, true) {
            report.add(error);
        }
    }

    /// How many bytes of text a copy of the type holds.
    pub fn type_bytes(&self, value_type: &ValueType) -> usize {
        match value_type {
            ValueType::Written { code, parameters } => {
                let mut bytes = self.text_bytes(&code.text, 0, code.text.len());
                for (_, argument) in parameters {
                    bytes += self.type_bytes(argument);
                }
                bytes
            }
            ValueType::Option(inner) | ValueType::List(inner) => self.type_bytes(inner),
            ValueType::Tuple(parts) => parts.iter().map(|it| self.type_bytes(it)).sum(),
            ValueType::Tree { name, .. } => name.len(),
        }
    }

    fn text_bytes(&self, text: &str, start: usize, end: usize) -> usize {
        match self.has_crlf {
            true => end - start - text[start..end].matches('\r').count(),
            false => end - start,
        }
    }
}
