//! Walking and printing a tree.

use core::fmt;
use core::iter::successors;

use super::{Entry, Kind, Span, Tree};

/// An outline is indented no further than this, so that its size stays linear in the tree's.
const DEEPEST_INDENT: usize = 200;

/// A node or a token of a [`Tree`]. Two are equal if they are the same one of the same tree.
#[derive(Clone, Copy)]
pub struct Node<'tree, K> {
    tree: &'tree Tree<'tree, K>,
    index: usize,
}

/// One step of a walk, from [`Node::events`].
#[derive(Clone, Copy)]
pub enum Event<'tree, K> {
    /// A node starts.
    Enter(Node<'tree, K>),
    /// A token, or skipped text.
    Token(Node<'tree, K>),
    /// A node ends.
    Leave(Node<'tree, K>),
}

impl<'tree, K: Kind> Node<'tree, K> {
    pub(super) fn new(tree: &'tree Tree<'tree, K>, index: usize) -> Self {
        Self { tree, index }
    }

    pub(super) fn entry(self) -> &'tree Entry {
        &self.tree.entries[self.index]
    }

    /// The node at `index`, if that lies within this one.
    fn descendant_at(self, index: usize) -> Option<Self> {
        (index < self.entry().end as usize).then_some(Self { index, ..self })
    }

    /// What it is.
    #[must_use]
    pub fn kind(self) -> K {
        K::ALL[self.entry().kind as usize]
    }

    /// Its bytes, from its first token to its last. The root of a tree with text covers all of that.
    #[must_use]
    pub fn span(self) -> Span {
        self.entry().span
    }

    /// Its text. That is empty if the tree has none, or if a scanner of bytes has cut a character in two.
    #[must_use]
    pub fn text(self) -> &'tree str {
        let part = self
            .tree
            .text
            .and_then(|text| text.get(self.span().range()));
        part.unwrap_or_default()
    }

    /// Whether it is a token or skipped text, and not the node of a rule or an error.
    #[must_use]
    pub fn is_token(self) -> bool {
        self.entry().is_token
    }

    /// The node that holds it, unless it is the root.
    #[must_use]
    pub fn parent(self) -> Option<Self> {
        (self.index > 0).then(|| Self::new(self.tree, self.entry().parent as usize))
    }

    /// The first of its children.
    #[must_use]
    pub fn first_child(self) -> Option<Self> {
        self.descendant_at(self.index + 1)
    }

    /// The child of its parent that follows it.
    #[must_use]
    pub fn next_sibling(self) -> Option<Self> {
        self.parent()?.descendant_at(self.entry().end as usize)
    }

    /// The nodes and tokens directly in it, in order.
    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        successors(self.first_child(), |child| child.next_sibling())
    }

    /// Itself, its parent, and so on up to the root.
    pub fn ancestors(self) -> impl Iterator<Item = Self> + Clone {
        successors(Some(self), |node| node.parent())
    }

    /// Itself and every node and token in it, each before its children.
    pub fn descendants(self) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
        (self.index..self.entry().end as usize).map(move |index| Self { index, ..self })
    }

    /// Every token in it, skipped text included, in order.
    pub fn tokens(self) -> impl DoubleEndedIterator<Item = Self> + Clone {
        self.descendants().filter(|node| node.is_token())
    }

    /// A walk over it, in the order of the text.
    pub fn events(self) -> impl Iterator<Item = Event<'tree, K>> + Clone {
        successors(Some(self.first_event()), move |&event| match event {
            Event::Enter(node) => Some(match node.first_child() {
                Some(child) => child.first_event(),
                None => Event::Leave(node),
            }),
            Event::Token(node) | Event::Leave(node) if node == self => None,
            Event::Token(node) | Event::Leave(node) => match node.next_sibling() {
                Some(sibling) => Some(sibling.first_event()),
                None => node.parent().map(Event::Leave),
            },
        })
    }

    fn first_event(self) -> Event<'tree, K> {
        if self.is_token() {
            Event::Token(self)
        } else {
            Event::Enter(self)
        }
    }

    /// Writes `expr@0..5`, or for a token `NUM@0..2 "12"`.
    fn write_label(self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}@{:?}", self.kind().name(), self.span())?;
        if self.is_token() && self.tree.text.is_some() {
            write!(f, " {:?}", self.text())?;
        }
        Ok(())
    }
}

impl<K> PartialEq for Node<'_, K> {
    fn eq(&self, other: &Self) -> bool {
        self.index == other.index && core::ptr::eq(self.tree, other.tree)
    }
}

impl<K> Eq for Node<'_, K> {}

impl<K> core::hash::Hash for Node<'_, K> {
    fn hash<H: core::hash::Hasher>(&self, state: &mut H) {
        state.write_usize(self.index);
    }
}

impl<K: Kind> fmt::Display for Node<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (position, token) in self.tokens().enumerate() {
            match self.tree.text {
                Some(_) => f.write_str(token.text())?,
                None if position == 0 => f.write_str(token.kind().name())?,
                None => write!(f, " {}", token.kind().name())?,
            }
        }
        Ok(())
    }
}

impl<K: Kind> fmt::Debug for Node<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut depth = 0;
        for event in self.events() {
            let (Event::Enter(node) | Event::Token(node)) = event else {
                depth -= 1;
                continue;
            };
            if depth > 0 {
                write!(f, "\n{:1$}", "", 2 * DEEPEST_INDENT.min(depth))?;
            }
            if depth > DEEPEST_INDENT {
                write!(f, "[{depth}] ")?;
            }
            node.write_label(f)?;
            depth += usize::from(!node.is_token());
        }
        Ok(())
    }
}

impl<K: Kind> fmt::Debug for Event<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, node) = match self {
            Self::Enter(node) => ("Enter", node),
            Self::Token(node) => ("Token", node),
            Self::Leave(node) => ("Leave", node),
        };
        write!(f, "{name}(")?;
        node.write_label(f)?;
        f.write_str(")")
    }
}
