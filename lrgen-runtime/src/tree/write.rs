//! Lays a tree out from a walk over it, and fills the gaps between its tokens with skipped text.
//!
//! Invariant: with a text, the tokens written so far cover exactly the bytes before `offset`. A gap is
//! filled before the outermost node that starts after it, so no node but the root starts or ends with
//! skipped text.

use super::super::boundary::floor_boundary;
use super::{Entry, SKIPPED, Span, Tree, Vec, narrow};

pub(super) struct Writer<'input> {
    entries: Vec<Entry>,
    text: Option<&'input str>,
    /// The innermost node that is not yet closed.
    open: u32,
    offset: usize,
}

impl<'input> Writer<'input> {
    /// A writer inside a root of this kind, with room for `count` nodes and tokens.
    pub(super) fn new(root: u32, text: Option<&'input str>, count: usize) -> Self {
        let mut writer = Self {
            entries: Vec::with_capacity(count),
            text,
            open: 0,
            offset: 0,
        };
        writer.push(root, false, 0);
        writer
    }

    /// Starts a node. `start` is that of its first token, if it has any.
    pub(super) fn open(&mut self, kind: u32, start: Option<usize>) {
        if let Some(start) = start {
            self.skip_to(start);
        }
        self.push(kind, false, self.offset);
        self.open = narrow(self.entries.len() - 1);
    }

    pub(super) fn token(&mut self, kind: u32, span: Span) {
        self.skip_to(span.start);
        self.push(kind, true, self.clamp(span.end));
    }

    pub(super) fn close(&mut self) {
        let end = narrow(self.entries.len());
        let node = &mut self.entries[self.open as usize];
        (node.end, node.span.end) = (end, self.offset);
        self.open = node.parent;
    }

    pub(super) fn finish<K>(mut self) -> Tree<'input, K> {
        match self.text {
            Some(text) => self.skip_to(text.len()),
            None => self.start_root_at_first_token(),
        }
        self.close();
        Tree {
            entries: self.entries,
            text: self.text,
            kinds: core::marker::PhantomData,
        }
    }

    /// Without a text, nothing covers the bytes before the first token, so the nodes start at it.
    fn start_root_at_first_token(&mut self) {
        if let Some(first) = self.entries.iter().position(|entry| entry.is_token) {
            let start = self.entries[first].span.start;
            for entry in &mut self.entries[..first] {
                entry.span = Span::new(start, entry.span.end.max(start));
            }
        }
    }

    /// `offset`, moved to a character boundary in the part of the text that is not yet written. An
    /// outside scanner's spans may overlap, or may not fit the text.
    fn clamp(&self, offset: usize) -> usize {
        match self.text {
            Some(text) => floor_boundary(text, offset).max(self.offset),
            None => offset,
        }
    }

    /// Writes the text up to `end` as skipped text.
    #[inline(always)]
    fn skip_to(&mut self, end: usize) {
        let end = self.clamp(end);
        if self.text.is_some() && end > self.offset {
            self.push(SKIPPED, true, end);
        }
        self.offset = end;
    }

    #[inline]
    fn push(&mut self, kind: u32, is_token: bool, end: usize) {
        self.entries.push(Entry {
            kind,
            is_token,
            parent: self.open,
            end: narrow(self.entries.len() + 1),
            span: Span::new(self.offset, end),
        });
        self.offset = end;
    }
}
