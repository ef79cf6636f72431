//! A lossless syntax tree, for any notation. The idea is rust-analyzer's; the layout is flat.
//!
//! The tokens tile the file: each byte is in exactly one, so their texts joined are the file again.
//! A node is a run of tokens, and two nodes either nest or are disjoint. Only the root starts or
//! ends with trivia, so a comment between two rules belongs to the node around both.
//!
//! The tree holds no text. Spans are offsets into [`Sources`](crate::source::Sources). Nothing here
//! recurses, however deep the tree is.

mod builder;

use std::fmt::Debug;
use std::iter::successors;
use std::ops::Range;

pub(crate) use builder::{Builder, Checkpoint};

use crate::define_id;
use crate::diagnostic::Span;
use crate::index::IndexVec;

/// The kinds of tokens and nodes that one notation has.
pub trait Notation: Copy + Debug {
    /// What a token is.
    type TokenKind: Copy + Debug + Eq;
    /// What a node is.
    type NodeKind: Copy + Debug + Eq;

    /// What a parser sees after the last token. No token in a tree has this kind.
    const END: Self::TokenKind;

    /// Whether the parser passes over such a token, as it does white space and comments.
    fn is_trivia(kind: Self::TokenKind) -> bool;
}

/// A leaf of the tree.
#[derive(Clone, Copy, Debug)]
pub struct Token<N: Notation> {
    /// What it is.
    pub kind: N::TokenKind,
    /// Its text.
    pub span: Span,
}

define_id! {
    NodeId
}

#[derive(Clone, Debug)]
struct NodeData<N: Notation> {
    kind: N::NodeKind,
    is_broken: bool,
    span: Span,
    tokens: Range<usize>,
    parent: Option<NodeId>,
    first_child: Option<NodeId>,
    next_sibling: Option<NodeId>,
}

/// The syntax of one file, whether or not it has errors.
#[derive(Clone, Debug)]
pub struct SyntaxTree<N: Notation> {
    tokens: Vec<Token<N>>,
    /// In the order in which they end, so a node follows its children.
    nodes: IndexVec<NodeId, NodeData<N>>,
    root: NodeId,
}

impl<N: Notation> SyntaxTree<N> {
    /// The node that covers the whole file.
    pub fn root(&self) -> Node<'_, N> {
        self.node(self.root)
    }

    /// Every token in order, trivia included.
    pub fn tokens(&self) -> &[Token<N>] {
        &self.tokens
    }

    fn node(&self, id: NodeId) -> Node<'_, N> {
        let data = &self.nodes[id];
        Node { tree: self, data }
    }
}

/// A node, and the way to its neighbours.
#[derive(Clone, Copy)]
pub struct Node<'s, N: Notation> {
    tree: &'s SyntaxTree<N>,
    data: &'s NodeData<N>,
}

/// One step of [`Node::walk`].
#[derive(Clone, Copy)]
pub enum Step<'s, N: Notation> {
    /// A node starts.
    Enter(Node<'s, N>),
    /// A token of the innermost node that has started.
    Token(Token<N>),
    /// That node ends.
    Leave(Node<'s, N>),
}

impl<'s, N: Notation> Node<'s, N> {
    /// What it is.
    pub fn kind(self) -> N::NodeKind {
        self.data.kind
    }

    /// From its first token to its last. A node with no token lies just after the token before it.
    pub fn span(self) -> Span {
        self.data.span
    }

    /// Whether the parser gave up before its end, so that parts which its kind requires may be
    /// missing. A node that is not broken may still hold one that is.
    pub fn is_broken(self) -> bool {
        self.data.is_broken
    }

    /// The node around it, unless it is the root.
    pub fn parent(self) -> Option<Self> {
        Some(self.tree.node(self.data.parent?))
    }

    /// The first of its [`children`](Self::children).
    pub fn first_child(self) -> Option<Self> {
        Some(self.tree.node(self.data.first_child?))
    }

    /// The next of its parent's [`children`](Self::children).
    pub fn next_sibling(self) -> Option<Self> {
        Some(self.tree.node(self.data.next_sibling?))
    }

    /// The nodes directly inside it, in order.
    pub fn children(self) -> impl Iterator<Item = Self> {
        successors(self.first_child(), |child| child.next_sibling())
    }

    /// Its children of one kind.
    pub fn children_of(self, kind: N::NodeKind) -> impl Iterator<Item = Self> {
        self.children().filter(move |child| child.kind() == kind)
    }

    /// Its first child of one kind.
    pub fn child(self, kind: N::NodeKind) -> Option<Self> {
        self.children_of(kind).next()
    }

    /// All the tokens inside it, at any depth, trivia included.
    pub fn tokens(self) -> &'s [Token<N>] {
        &self.tree.tokens[self.data.tokens.start..self.data.tokens.end]
    }

    /// The last token before it that is not trivia.
    pub fn previous_token(self) -> Option<Token<N>> {
        let before = &self.tree.tokens[..self.data.tokens.start];
        before.iter().rfind(|it| !N::is_trivia(it.kind)).copied()
    }

    /// The node itself, and every node and token inside it, in the order of the text.
    pub fn walk(self) -> impl Iterator<Item = Step<'s, N>> {
        let mut next_token = self.data.tokens.start;
        let mut next_node = Some(self);
        let mut open: Vec<Self> = Vec::new();
        std::iter::from_fn(move || {
            if let Some(node) = next_node.filter(|it| it.data.tokens.start == next_token) {
                open.push(node);
                next_node = node.first_child();
                return Some(Step::Enter(node));
            }
            let node = *open.last()?;
            if next_token < node.data.tokens.end {
                next_token += 1;
                return Some(Step::Token(self.tree.tokens[next_token - 1]));
            }
            open.pop();
            next_node = node.next_sibling().filter(|_| !open.is_empty());
            Some(Step::Leave(node))
        })
    }
}
