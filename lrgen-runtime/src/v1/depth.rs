//! Bounds how deep a typed tree nests.
//!
//! Dropping, printing and visiting a typed tree all recurse, so a tree that is too deep must never be
//! built. The parser's stack limit is not enough for that: `1 + 1 + 1 + ...` makes the tree deeper
//! with each `+`, while the stack stays at three symbols.

use super::super::heap::format;
use super::context::Exit;
use super::{Context, Error, ErrorKind, Vec};

/// For each symbol on the stack that holds a node: its index there, and how many levels it holds.
#[derive(Default)]
pub struct Depths(Vec<(usize, usize)>);

impl Depths {
    /// Forgets the parse, and keeps the buffer.
    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// Forgets all but `kept` symbols.
    pub fn unwind(&mut self, kept: usize) {
        self.0
            .truncate(self.0.partition_point(|&(index, _)| index < kept));
    }

    /// Records a reduction of `length` symbols that is about to happen, and returns whether its tree is
    /// within `limit`. If it is not, the error is left in `context` and the reduction must exit.
    ///
    /// `levels[i]` is how many nodes the rule wraps around its symbol `i`. `levels[length]` is the depth
    /// of the nodes that the rule builds itself.
    #[inline]
    pub fn admit<E>(
        &mut self,
        length: usize,
        levels: &[u8],
        limit: usize,
        context: &mut Context<E>,
    ) -> bool {
        let index = context.spans.0.len() - length;
        let mut depth = usize::from(levels[length]);
        while let Some((symbol, beneath)) = self.pop_from(index) {
            depth = depth.max(beneath + usize::from(levels[symbol - index]));
        }
        if depth > limit {
            report_too_deep(length, limit, context);
        } else if depth > 0 {
            self.0.push((index, depth));
        }
        depth <= limit
    }

    /// Pops the last entry if its symbol lies at `index` or above.
    #[inline]
    fn pop_from(&mut self, index: usize) -> Option<(usize, usize)> {
        let &(symbol, _) = self.0.last()?;
        if symbol >= index { self.0.pop() } else { None }
    }
}

#[cold]
fn report_too_deep<E>(length: usize, limit: usize, context: &mut Context<E>) {
    let summary = format!("nested too deeply: the tree's depth limit is {limit} levels");
    let span = context.spans.of(length, length);
    context.control.exit = Some(Exit::Fail(Error::new(ErrorKind::TooDeep, span, summary)));
}
