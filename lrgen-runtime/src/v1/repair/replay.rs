//! The source that a parse reads from its first error on. It lets the search look ahead, and it
//! holds the edits that the parser has yet to apply.

use super::super::super::heap::VecDeque;
use super::super::super::location::{Location, Locator};
use super::super::grammar::END;
use super::super::scan::{Checkpoint, Switch};
use super::super::{Error, Next, Semantics, Source, Span, Vec};
use super::search::Op;

/// A token that was read ahead, and the checkpoint from which the source can read it again.
type Ahead<V> = (
    Next<<V as Semantics>::Token, <V as Semantics>::Failure>,
    Option<Checkpoint>,
);

/// A source with the tokens that were read ahead of the parser.
pub struct Replay<'s, V: Semantics, S> {
    source: &'s mut S,
    ahead: VecDeque<Ahead<V>>,
    /// What is left of the current repair. The source pauses before each insertion and deletion.
    pub(super) script: VecDeque<Op>,
    /// How many tokens and faults were taken and not put back.
    pub(super) consumed: usize,
    /// Whether the parser's latest token was inserted.
    pub(super) is_inserted: bool,
}

impl<'s, V: Semantics, S: Source<V>> Replay<'s, V, S> {
    pub(super) fn new(source: &'s mut S) -> Self {
        Self {
            source,
            ahead: VecDeque::new(),
            script: VecDeque::new(),
            // The parser holds the token that it refused.
            consumed: 1,
            is_inserted: false,
        }
    }

    pub(super) fn peek(&mut self, index: usize) -> &Next<V::Token, V::Failure> {
        while self.ahead.len() <= index {
            let checkpoint = self.source.checkpoint();
            self.ahead.push_back((self.source.next(), checkpoint));
        }
        &self.ahead[index].0
    }

    /// The number of the token at `index`; `None` for a fault.
    pub(super) fn kind(&mut self, index: usize) -> Option<usize> {
        match self.peek(index) {
            Next::Token(token, _) => Some(V::kind(token)),
            Next::End(_) | Next::Pause => Some(END),
            Next::Fault(_) => None,
        }
    }

    pub(super) fn span(&mut self, index: usize) -> Span {
        match *self.peek(index) {
            Next::Token(_, span) => span,
            Next::End(offset) => Span::new(offset, offset),
            Next::Fault(ref fault) => fault.span(),
            Next::Pause => Span::default(),
        }
    }

    pub(super) fn take(&mut self) -> Next<V::Token, V::Failure> {
        let next = match self.ahead.pop_front() {
            Some((next, _)) => next,
            None => self.source.next(),
        };
        self.consumed += usize::from(!matches!(next, Next::End(_)));
        next
    }

    pub(super) fn put_back(&mut self, token: V::Token, span: Span) {
        self.ahead.push_front((Next::Token(token, span), None));
        self.consumed -= 1;
    }

    /// The faults that were read ahead and that the parser never came to.
    pub(super) fn take_faults(&mut self) -> Vec<Error<V::Failure>> {
        let fault = |(next, _)| match next {
            Next::Fault(fault) => Some(fault),
            _ => None,
        };
        self.ahead.drain(..).filter_map(fault).collect()
    }
}

impl<V: Semantics, S: Source<V>> Source<V> for Replay<'_, V, S> {
    const WATCHED: bool = true;

    fn next(&mut self) -> Next<V::Token, V::Failure> {
        if self.script.front().is_some_and(|&op| op != Op::Keep) {
            return Next::Pause;
        }
        self.script.pop_front();
        self.is_inserted = false;
        self.take()
    }

    fn locate(&self, offset: usize, locator: &mut Locator) -> Option<Location> {
        self.source.locate(offset, locator)
    }

    fn fall_back(&mut self, token: V::Token, span: Span) -> Result<V::Token, Error<V::Failure>> {
        self.source.fall_back(token, span)
    }

    fn has_reread_too_much(&self) -> bool {
        self.source.has_reread_too_much()
    }

    /// The tokens that were read ahead were scanned in the old mode, so they are dropped and the source
    /// is rewound to scan them again.
    fn switch_mode(&mut self, switch: Switch, span: Span) {
        let mut checkpoints = self.ahead.iter().enumerate();
        if let Some((index, checkpoint)) = checkpoints.find_map(|(index, it)| Some((index, it.1?)))
        {
            self.ahead.truncate(index);
            self.source.rewind(checkpoint);
        }
        self.source.switch_mode(switch, span);
    }
}
