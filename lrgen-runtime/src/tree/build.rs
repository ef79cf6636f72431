//! Records a parse, and turns the record into a tree.
//!
//! An LR parser learns of a node only after its children, but a tree lists each node before them. So
//! the parse is first recorded as a list of *marks*: one for each token, and one for the end of each
//! node. For `1 + 2` they are `NUM`, end of `expr`, `'+'`, `NUM`, end of `expr`, end of `expr`. Each
//! mark also heads a linked list of the nodes that start at it, outermost first. One pass over the
//! marks can then open and close every node in the order of the text.
//!
//! Invariant: the symbols on the parser's stack divide the marks into consecutive runs of whole nodes.

use super::write::Writer;
use super::{ERROR, Span, Tree, Vec, narrow};

/// Ends a list of the nodes that start at one mark.
const NONE: u32 = u32::MAX;

/// A token, or the end of a node.
struct Mark {
    kind: u32,
    /// The outermost node that starts here, as the index of the mark of its end.
    outermost: u32,
    role: Role,
}

#[derive(Clone, Copy)]
enum Role {
    Token(Span),
    Node {
        /// The mark at which it starts; its own if it is empty.
        first: u32,
        /// The next node inwards that starts at the same mark.
        inner: u32,
        is_or_holds_error: bool,
    },
}

/// What a parser keeps in place of values under `--actions tree`. A token's kind is its number.
#[derive(Default)]
pub struct TreeBuilder {
    marks: Vec<Mark>,
    /// For each symbol on the parser's stack, its first mark.
    first_marks: Vec<u32>,
    /// The mark of the latest rule, which in the end is the root.
    latest_rule: usize,
    latest_error: Option<u32>,
}

impl TreeBuilder {
    /// Forgets the parse, and keeps the buffers.
    pub fn clear(&mut self) {
        self.marks.clear();
        self.first_marks.clear();
        self.latest_error = None;
    }

    /// The parser shifts a token.
    #[inline]
    pub fn shift(&mut self, token: usize, span: Span) {
        self.first_marks.push(self.next_mark());
        self.add_token(token, span);
    }

    /// The parser shifts the end of input, which the tree leaves out.
    pub fn shift_end(&mut self) {
        self.first_marks.push(self.next_mark());
    }

    /// The parser reduces `length` symbols to a node of this kind. Kind 0 makes no node, and leaves the
    /// children to the enclosing one. That is how lists and options are flattened.
    #[inline]
    pub fn reduce(&mut self, length: usize, kind: usize) {
        let first = self.pop_to(self.first_marks.len() - length);
        self.first_marks.push(first);
        if kind != 0 {
            self.latest_rule = self.marks.len();
            self.add_node(narrow(kind), first);
        }
    }

    /// The parser throws a token away.
    pub fn skip(&mut self, token: usize, span: Span) {
        let first = self.start_of_error(self.next_mark());
        self.add_token(token, span);
        self.add_error(first);
    }

    /// The parser pops all but `kept` symbols.
    pub fn unwind(&mut self, kept: usize) {
        let popped = self.pop_to(kept);
        self.add_error(self.start_of_error(popped));
    }

    /// The parser shifts `error`, which stands for what it has just unwound.
    pub fn shift_error(&mut self) {
        self.first_marks.push(self.start_of_error(self.next_mark()));
    }

    #[inline]
    fn next_mark(&self) -> u32 {
        narrow(self.marks.len())
    }

    /// Pops all but `kept` symbols, and returns the first mark of those that were popped.
    #[inline]
    fn pop_to(&mut self, kept: usize) -> u32 {
        let first = self.first_marks.get(kept).copied();
        self.first_marks.truncate(kept);
        first.unwrap_or_else(|| self.next_mark())
    }

    /// The mark at which a new error node starts, if it has to cover the marks from `first` on. An error
    /// node that ends right before `first` is merged into it, so that a run of discarded tokens
    /// makes one node.
    fn start_of_error(&self, first: u32) -> u32 {
        let before = self.marks[..first as usize].last();
        match before.map(|mark| (mark.kind, mark.role)) {
            Some((ERROR, Role::Node { first: earlier, .. }))
                if self.first_marks.last().is_none_or(|&top| top <= earlier) =>
            {
                earlier
            }
            _ => first,
        }
    }

    #[inline]
    fn add_token(&mut self, token: usize, span: Span) {
        self.marks.push(Mark {
            kind: narrow(token),
            outermost: NONE,
            role: Role::Token(span),
        });
    }

    fn add_error(&mut self, first: u32) {
        self.latest_error = Some(self.next_mark());
        self.add_node(ERROR, first);
    }

    #[inline]
    fn add_node(&mut self, kind: u32, first: u32) {
        let own = self.next_mark();
        let (outermost, inner) = match self.marks.get_mut(first as usize) {
            Some(start) => (NONE, core::mem::replace(&mut start.outermost, own)),
            None => (own, NONE),
        };
        let role = Role::Node {
            first,
            inner,
            is_or_holds_error: self.latest_error >= Some(first),
        };
        self.marks.push(Mark {
            kind,
            outermost,
            role,
        });
    }

    /// The tree of an accepted input.
    #[must_use]
    pub fn finish<'input, K>(&self, text: Option<&'input str>) -> Tree<'input, K> {
        self.write(text).finish()
    }

    fn write<'input>(&self, text: Option<&'input str>) -> Writer<'input> {
        let mut writer = Writer::new(self.marks[self.latest_rule].kind, text, self.marks.len());
        let mut tokens = (self.marks.iter().enumerate())
            .filter_map(|(index, mark)| match mark.role {
                Role::Token(span) => Some((index, span.start)),
                Role::Node { .. } => None,
            })
            .peekable();
        // The mark that ends the outermost open error node, or else the latest one that was closed.
        let mut error_end = None;
        for (index, mark) in self.marks.iter().enumerate() {
            let mut node = mark.outermost as usize;
            while let Some(&Mark { kind, role, .. }) = self.marks.get(node) {
                if self.is_written(node, error_end) {
                    let first_token = tokens.peek().filter(|&&(token, _)| token < node);
                    writer.open(kind, first_token.map(|&(_, start)| start));
                    error_end = error_end.max((kind == ERROR).then_some(node));
                }
                let Role::Node { inner, .. } = role else {
                    break;
                };
                node = inner as usize;
            }
            match mark.role {
                Role::Token(span) => {
                    // A token that repair inserted goes right after the token before it, ahead of any
                    // skipped text. The writer moves an empty span at 0 to just that place.
                    let is_inserted = span.is_empty() && text.is_some();
                    writer.token(mark.kind, if is_inserted { Span::default() } else { span });
                    tokens.next();
                }
                Role::Node { .. } if self.is_written(index, error_end) => writer.close(),
                Role::Node { .. } => {}
            }
        }
        writer
    }

    /// Whether the pass over the marks writes this node. It does not write the root, which the writer
    /// has opened already. Nor does it write an error within an error, or a node that holds such a
    /// one: recovery may pop and shift `error` again for each token that it discards, and the errors
    /// would nest as deep as the input is long.
    fn is_written(&self, node: usize, error_end: Option<usize>) -> bool {
        let has_error = matches!(
            self.marks[node].role,
            Role::Node {
                is_or_holds_error: true,
                ..
            }
        );
        node != self.latest_rule && !(has_error && Some(node) < error_end)
    }
}
