//! The concrete syntax tree that a parser generated with `--actions tree` returns.
//!
//! A tree is one array, each node before its children. Nothing about it recurses, dropping included,
//! so it may be of any depth.

pub(super) mod build;
mod node;
mod write;

use core::fmt;

pub use self::node::{Event, Node};
use self::write::Writer;
use super::heap::Vec;
use super::span::Span;

/// The kind of skipped text. It takes the number of `$end`, which is free because no tree shows `$end`.
const SKIPPED: u32 = 0;
/// The kind of an error's node, which is the number of the token `error`.
const ERROR: u32 = 1;

/// What a node or a token is. Each generated `Kind` implements it.
pub trait Kind: Copy + 'static {
    /// Every kind, each at the index that is its number.
    const ALL: &'static [Self];

    /// The kind as the grammar spells it, such as `expr`, `NUM` or `'+'`.
    fn name(self) -> &'static str;
}

/// A node or a token, as the tree's array holds it.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Entry {
    kind: u32,
    is_token: bool,
    /// The root is its own parent.
    parent: u32,
    /// The index after its last descendant.
    end: u32,
    span: Span,
}

/// A concrete syntax tree whose nodes and tokens have kinds `K`.
///
/// With its text, its tokens cover every byte once, and `Display` prints that text back. Without,
/// `Display` prints the tokens' names. `Debug` prints an indented outline.
///
/// ```
/// # mod sum { include!("../../doctests/sum_tree.rs"); }
/// let tree = sum::parse("1 + 20")?;
/// assert_eq!(tree.to_string(), "1 + 20");
///
/// let numbers = tree.root().tokens().filter(|token| token.kind() == sum::Kind::NUM);
/// assert!(numbers.map(|number| number.text()).eq(["1", "20"]));
/// assert_eq!(tree.token_at(2).unwrap().parent(), Some(tree.root()));
/// # Ok::<(), sum::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Tree<'input, K> {
    /// Never empty: the root is first.
    entries: Vec<Entry>,
    text: Option<&'input str>,
    kinds: core::marker::PhantomData<K>,
}

impl<'input, K: Kind> Tree<'input, K> {
    /// The node of the start symbol.
    #[must_use]
    pub fn root(&self) -> Node<'_, K> {
        Node::new(self, 0)
    }

    /// The text, unless the parser saw only tokens.
    #[must_use]
    pub fn text(&self) -> Option<&'input str> {
        self.text
    }

    /// The token that holds the byte at `offset`, in logarithmic time.
    #[must_use]
    pub fn token_at(&self, offset: usize) -> Option<Node<'_, K>> {
        let started = (self.entries).partition_point(|entry| entry.span.start <= offset);
        let last = Node::new(self, started.checked_sub(1)?);
        (last.is_token() && offset < last.span().end).then_some(last)
    }

    /// The same tree over `text`, from which an outside scanner took its tokens. What lies between
    /// them becomes skipped text. A span that overlaps another or does not fit `text` is trimmed.
    #[must_use]
    pub fn with_text<'text>(&self, text: &'text str) -> Tree<'text, K> {
        let mut writer = Writer::new(self.entries[0].kind, Some(text), self.entries.len());
        for event in self.root().events() {
            match event {
                Event::Enter(node) | Event::Leave(node) if node == self.root() => {}
                Event::Enter(node) => {
                    let Entry { kind, span, .. } = *node.entry();
                    writer.open(kind, (!span.is_empty()).then_some(span.start));
                }
                Event::Token(token) if token.entry().kind == SKIPPED => {}
                Event::Token(token) => writer.token(token.entry().kind, token.span()),
                Event::Leave(_) => writer.close(),
            }
        }
        writer.finish()
    }
}

impl<K: Kind> fmt::Display for Tree<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.root(), f)
    }
}

impl<K: Kind> fmt::Debug for Tree<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.root(), f)
    }
}

/// An index as the tree stores it, in 32 bits. Memory runs out long before an index is too large.
#[inline]
fn narrow(index: usize) -> u32 {
    u32::try_from(index).expect("a syntax tree holds fewer than 2^32 nodes")
}
