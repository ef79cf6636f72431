//! Lays a tree out from a walk over it, and fills the gaps between its tokens with skipped text.
//!
//! Invariant: with a text, the tokens written so far cover exactly the bytes before `offset`. A gap is
//! filled before the outermost node that starts after it, so only the root starts or ends with one.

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
            self.pass_gap(start);
        }
        self.push(kind, false, self.offset);
        self.open = narrow(self.entries.len() - 1);
    }

    pub(super) fn token(&mut self, kind: u32, span: Span) {
        self.pass_gap(span.start);
        self.push(kind, true, self.fit(span.end));
    }

    pub(super) fn close(&mut self) {
        let end = narrow(self.entries.len());
        let node = &mut self.entries[self.open as usize];
        (node.end, node.span.end) = (end, self.offset);
        self.open = node.parent;
    }

    pub(super) fn finish<K>(mut self) -> Tree<'input, K> {
        match self.text {
            Some(text) => self.pass_gap(text.len()),
            None => self.start_root_at_first_token(),
        }
        self.close();
        Tree {
            entries: self.entries,
            text: self.text,
            kinds: core::marker::PhantomData,
        }
    }

    fn start_root_at_first_token(&mut self) {
        if let Some(first) = self.entries.iter().position(|entry| entry.is_token) {
            let start = self.entries[first].span.start;
            for entry in &mut self.entries[..first] {
                entry.span = Span::new(start, entry.span.end.max(start));
            }
        }
    }

    /// The nearest place to `offset` at which the text that is left can be cut.
    fn fit(&self, offset: usize) -> usize {
        match self.text {
            Some(text) => text.floor_char_boundary(offset).max(self.offset),
            None => offset,
        }
    }

    fn pass_gap(&mut self, end: usize) {
        let end = self.fit(end);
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
