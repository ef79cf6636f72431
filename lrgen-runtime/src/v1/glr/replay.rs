//! Makes the moves of the stack that has survived a split, and so runs its actions.

use super::super::super::glr::{Move, TooLarge};
use super::super::super::heap::{String, ToString, format};
use super::super::grammar::{END, token_name};
use super::super::stack::Full;
use super::super::{Error, ErrorKind, Event, Flow, Machine, Source, Span, Stop, Vec};
use super::{Choices, Generalised, Split, Task, View};

/// A symbol that is off the stack while another reading is replayed.
struct Symbol<Held> {
    value: Held,
    span: Span,
    code: usize,
}

/// The symbols that merging keeps.
struct Shelf<Held> {
    slots: Vec<Option<Symbol<Held>>>,
    /// How many of the slots hold symbols from before the split.
    stacked: usize,
    aside: Vec<Symbol<Held>>,
}

impl<V: Generalised<Tables = T>, T: Choices> Machine<V> {
    #[inline]
    pub(super) fn replay<S: Source<V>>(
        &mut self,
        split: &mut Split<V::Token>,
        source: &S,
        perform: &mut impl FnMut(usize, Task<'_, V>) -> Flow,
    ) -> Result<(), Stop> {
        if let Some(error) = self.ambiguity(split, source.text()) {
            return Err(self.fail(error));
        }
        let (lookahead, graph) = (self.lookahead.span, &split.stacks.graph);
        // A symbol from before the split keeps its own code, so the replay need not see the stack.
        let view = View::<T, _>::new(|_| 0);
        split.replay.start(split.stacks.survivor());
        let mut shelf = Shelf {
            slots: Vec::new(),
            stacked: 0,
            aside: Vec::new(),
        };
        if V::MERGES {
            let stacked = split.replay.merge(graph, &view, V::LIMIT);
            shelf.stacked = stacked.map_err(|TooLarge| self.too_large())?.len();
            shelf
                .slots
                .extend((0..shelf.stacked).map(|_| Some(self.take_symbol())));
            shelf.slots.reverse();
        }
        let mut outcome = Ok(());
        while let (Ok(()), Some(next)) = (&outcome, split.replay.next(graph, &view)) {
            outcome = match next {
                Move::Shift { token, state } => {
                    let (token, span) = &mut split.tokens[token as usize];
                    self.shift_to(state as usize, token.take(), *span)
                }
                Move::Reduce { step, state } => self.reduce_to(
                    state as usize,
                    step as usize,
                    !split.tokens.is_empty(),
                    perform,
                ),
                other if V::MERGES => self.rearrange(other, &mut shelf),
                _ => Ok(()),
            };
        }
        self.lookahead.span = lookahead;
        if outcome.is_err() {
            // Recovery goes on from the lookahead, so the tokens before it are lost.
            for (token, span) in &split.tokens {
                token
                    .iter()
                    .for_each(|token| self.values.skip(V::kind(token), *span));
            }
            self.stack.set_mark(self.position);
        }
        outcome
    }

    #[inline(always)]
    pub(super) fn shift_to(
        &mut self,
        code: usize,
        token: Option<V::Token>,
        span: Span,
    ) -> Result<(), Stop> {
        self.push_code(code)?;
        let kind = token.as_ref().filter(|_| T::TRACES).map_or(END, V::kind);
        self.trace(|| Event::Shift {
            token: token_name::<T>(kind),
            state: T::state_number(code),
        });
        self.lookahead.span = span;
        self.shift_value(token, self.position.depth);
        Ok(())
    }

    #[inline(always)]
    fn push_code(&mut self, code: usize) -> Result<(), Stop> {
        (self.stack.push(&mut self.position, Self::PROBES_OFTEN)).map_err(|Full| Stop::Full)?;
        self.position.top = code;
        Ok(())
    }

    /// `is_late` says that the scanner has read on past the lookahead at which the parse split.
    #[inline(always)]
    fn reduce_to(
        &mut self,
        code: usize,
        step: usize,
        is_late: bool,
        perform: &mut impl FnMut(usize, Task<'_, V>) -> Flow,
    ) -> Result<(), Stop> {
        self.trace_reduction(self.position, step);
        let flow = perform(step, Task::Reduce(&mut self.values, &mut self.context));
        match T::length(step) {
            0 => self.push_code(code)?,
            length => {
                (self.position.depth, self.position.top) = (self.position.depth + 1 - length, code)
            }
        }
        self.context.spans.reduce(T::length(step));
        if flow == Flow::EXIT {
            self.position = self.stack.beneath(self.position);
            return Err(Stop::Exit);
        }
        if flow == Flow::REQUEST && (is_late || self.context.control.clears_lookahead) {
            let summary = "an action that was put off during a split cannot change the mode or clear the lookahead";
            self.context.control.clears_lookahead = false;
            return Err(self.fail_at_top(summary.to_string()));
        }
        Ok(())
    }

    #[cold]
    fn fail_at_top(&mut self, summary: String) -> Stop {
        self.fail(Error::new(
            ErrorKind::Action,
            self.context.spans.of(1, 1),
            summary,
        ))
    }

    /// Makes one of the moves that only merging needs.
    fn rearrange(&mut self, next: Move, shelf: &mut Shelf<V::Held>) -> Result<(), Stop> {
        match next {
            Move::Keep { slot } => {
                let (slot, symbol) = (slot as usize, self.take_symbol());
                let copy = self.copy_symbol(&symbol)?;
                shelf
                    .slots
                    .resize_with(shelf.slots.len().max(slot + 1), || None);
                shelf.slots[slot] = Some(copy);
                self.put_symbol(symbol)
            }
            Move::Recall {
                slot,
                state,
                is_last,
            } => {
                let (is_stacked, slot) = (
                    (slot as usize) < shelf.stacked,
                    &mut shelf.slots[slot as usize],
                );
                let symbol = match slot {
                    Some(symbol) if !is_last => self.copy_symbol(symbol)?,
                    _ => slot.take().unwrap_or_else(|| super::super::out_of_step()),
                };
                let code = if is_stacked {
                    symbol.code
                } else {
                    state as usize
                };
                self.put_symbol(Symbol { code, ..symbol })
            }
            Move::SetAside => {
                shelf.aside.push(self.take_symbol());
                Ok(())
            }
            Move::Merge { step } => {
                let (first, second) = (super::super::pop(&mut shelf.aside), self.take_symbol());
                let value = V::merge(step as usize, first.value, second.value);
                self.put_symbol(Symbol { value, ..second })
            }
            Move::Shift { .. } | Move::Reduce { .. } => Ok(()),
        }
    }

    fn take_symbol(&mut self) -> Symbol<V::Held> {
        let code = self.position.top;
        self.position = self.stack.beneath(self.position);
        let span = super::super::pop(&mut self.context.spans.0);
        Symbol {
            value: self.values.take(code),
            span,
            code,
        }
    }

    fn put_symbol(&mut self, Symbol { value, span, code }: Symbol<V::Held>) -> Result<(), Stop> {
        self.push_code(code)?;
        self.stack.set_token_span(self.position.depth - 1, span);
        self.context.spans.0.push(span);
        self.values.put(value);
        Ok(())
    }

    fn copy_symbol(&mut self, symbol: &Symbol<V::Held>) -> Result<Symbol<V::Held>, Stop> {
        let Symbol { span, code, .. } = *symbol;
        let value = V::copy(&symbol.value).map_err(|name| {
            let summary =
                format!("two readings that `%merge` joins share a `{name}`, which is not `Clone`");
            self.fail(Error::new(ErrorKind::Action, span, summary))
        })?;
        Ok(Symbol { value, span, code })
    }
}
