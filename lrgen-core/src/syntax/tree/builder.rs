//! What a parser needs to make a [`SyntaxTree`]: a cursor over the tokens, and a way to group them.
//!
//! A node is made when it ends. The parser takes a [`Checkpoint`], reads on, and then wraps all that
//! it has read since. So an early return leaves no node open, and one checkpoint can serve twice:
//! in `item*` it first wraps the symbol, and then the symbol and the star.

use std::ops::Range;

use super::{NodeData, NodeId, Notation, SyntaxTree, Token};
use crate::diagnostic::Span;
use crate::index::IndexVec;

/// Where a node will start.
#[derive(Clone, Copy)]
pub(crate) struct Checkpoint {
    position: usize,
    orphans: usize,
}

pub(crate) struct Builder<N: Notation> {
    file: Span,
    tokens: Vec<Token<N>>,
    /// The tokens that are not trivia, each with its index in `tokens`. The cursor moves over these.
    significant: Vec<(usize, Token<N>)>,
    position: usize,
    /// The token at the cursor.
    current: Token<N>,
    nodes: IndexVec<NodeId, NodeData<N>>,
    /// The nodes that have no parent yet, in order.
    orphans: Vec<NodeId>,
}

impl<N: Notation> Builder<N> {
    /// `tokens` must tile `file`.
    pub fn new(file: Span, tokens: Vec<Token<N>>) -> Self {
        let mut significant = Vec::with_capacity(tokens.len());
        for (index, token) in tokens.iter().enumerate() {
            if !N::is_trivia(token.kind) {
                significant.push((index, *token));
            }
        }
        Self {
            file,
            tokens,
            current: significant.first().map_or(end(file), |it| it.1),
            significant,
            position: 0,
            nodes: IndexVec::new(),
            orphans: Vec::new(),
        }
    }

    /// How many tokens the cursor has passed, not counting trivia.
    pub fn position(&self) -> usize {
        self.position
    }

    pub fn current(&self) -> Token<N> {
        self.current
    }

    /// The token at any [`position`](Self::position). Past the last one it is [`Notation::END`].
    pub fn token_at(&self, position: usize) -> Token<N> {
        let significant = self.significant.as_slice();
        if position < significant.len() {
            significant[position].1
        } else {
            end(self.file)
        }
    }

    /// Moves past the current token, unless it is the end, and returns its span.
    pub fn bump(&mut self) -> Span {
        let span = self.current.span;
        if self.position < self.significant.len() {
            self.position += 1;
            self.current = self.token_at(self.position);
        }
        span
    }

    /// Makes the input end at `position` for the parser. The tokens from there on stay in the tree.
    pub fn stop_at(&mut self, position: usize) {
        self.significant.truncate(position);
        self.current = self.token_at(self.position);
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            position: self.position,
            orphans: self.orphans.len(),
        }
    }

    /// Whether the cursor has passed a token since `start`.
    pub fn has_moved(&self, start: Checkpoint) -> bool {
        self.position > start.position
    }

    /// Makes a node of all that was read since `start`, which may be nothing.
    pub fn wrap(&mut self, start: Checkpoint, kind: N::NodeKind, is_broken: bool) {
        let (end, span) = self.end_of_last_token();
        if self.has_moved(start) {
            let (index, first) = self.significant[start.position];
            let span = Span::new(first.span.start, span.end);
            self.push(kind, is_broken, span, index..end, start.orphans);
        } else {
            self.push(kind, is_broken, span, end..end, start.orphans);
        }
    }

    /// Makes a broken node of the tokens that the cursor never reached, if there are any.
    pub fn wrap_rest(&mut self, kind: N::NodeKind) {
        let start = self.checkpoint();
        let rest = self.tokens.iter().copied().enumerate();
        let rest = rest.skip(self.end_of_last_token().0);
        self.significant.truncate(self.position);
        self.significant
            .extend(rest.filter(|(_, token)| !N::is_trivia(token.kind)));
        self.position = self.significant.len();
        self.current = end(self.file);
        if self.has_moved(start) {
            self.wrap(start, kind, true);
        }
    }

    /// Makes the root, which takes in every token and node.
    pub fn finish(mut self, kind: N::NodeKind, is_broken: bool) -> SyntaxTree<N> {
        let root = self.push(kind, is_broken, self.file, 0..self.tokens.len(), 0);
        SyntaxTree {
            tokens: self.tokens,
            nodes: self.nodes,
            root,
        }
    }

    /// The index in `tokens`, and the empty span, just after the last token that the cursor passed.
    fn end_of_last_token(&self) -> (usize, Span) {
        if self.position == 0 {
            return (0, self.file.before());
        }
        let (index, token) = self.significant[self.position - 1];
        (index + 1, token.span.after())
    }

    /// Adds a node whose children are the orphans after the first `kept`.
    fn push(
        &mut self,
        kind: N::NodeKind,
        is_broken: bool,
        span: Span,
        tokens: Range<usize>,
        kept: usize,
    ) -> NodeId {
        let id = self.nodes.next_id();
        let mut first_child = None;
        while self.orphans.len() > kept {
            let child = self.orphans.pop().expect("there are more than `kept`");
            let data = &mut self.nodes[child];
            (data.parent, data.next_sibling) = (Some(id), first_child);
            first_child = Some(child);
        }
        self.orphans.push(id);
        self.nodes.push(NodeData {
            kind,
            is_broken,
            span,
            tokens,
            parent: None,
            first_child,
            next_sibling: None,
        })
    }
}

fn end<N: Notation>(file: Span) -> Token<N> {
    Token {
        kind: N::END,
        span: file.after(),
    }
}
