//! Bounds how deep a typed tree nests.
//!
//! The stack limit does not: a left-associative chain deepens the tree and not the stack. Whatever
//! drops, prints or visits a typed tree recurses, so one that is too deep must never be built.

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

    /// Notes that `length` symbols are about to be reduced. `levels` starts with how many levels the
    /// rule puts above each, and then has the depth of its own nodes. If the result would pass `limit`,
    /// returns false, and the reduction must exit.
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
        while let Some((symbol, beneath)) = self.0.pop_if(|(symbol, _)| *symbol >= index) {
            depth = depth.max(beneath + usize::from(levels[symbol - index]));
        }
        if depth > limit {
            refuse(length, limit, context);
        } else if depth > 0 {
            self.0.push((index, depth));
        }
        depth <= limit
    }
}

#[cold]
fn refuse<E>(length: usize, limit: usize, context: &mut Context<E>) {
    let summary = format!("nested too deeply: the tree's depth limit is {limit} levels");
    let span = context.spans.of(length, length);
    context.control.exit = Some(Exit::Fail(Error::new(ErrorKind::TooDeep, span, summary)));
}
