//! What the generated code of an extended scanner calls to get from one match to the next.

use super::super::super::super::heap::Vec;
use super::super::super::super::location::{Location, Locator};
use super::super::super::{Error, ErrorKind, Next, Span, action_error};
use super::super::{Cursor as Place, Switch, Text};
use super::search::Searcher;
use super::window::Window;
use super::{Automaton, Match};

/// An extended scanner's place in its input.
pub struct Cursor<'input, A: Automaton> {
    /// What an action's macros work on.
    pub current: Match<'input, A::Text, A::Token>,
    pub(super) window: Window,
    searcher: Searcher,
    /// What an action made that has yet to be handed over, last first.
    queue: Vec<Next<A::Token, A::Failure>>,
    /// The `<<EOF>>` patterns that have matched.
    ended: Vec<usize>,
}

impl<'input, A: Automaton> Cursor<'input, A> {
    #[inline]
    pub(super) fn new(text: &'input A::Text) -> Self {
        Self {
            current: Match {
                place: Place::new(text),
                start: 0,
                base: 0,
                emitted: Vec::new(),
                chosen: None,
                fault: None,
                standstill: (0, 0),
            },
            window: Window::WHOLE,
            searcher: Searcher::default(),
            queue: Vec::new(),
            ended: Vec::new(),
        }
    }

    /// The same cursor over a text that has grown or moved.
    pub(super) fn over<'other>(self, text: &'other A::Text) -> Cursor<'other, A> {
        let current = self.current;
        Cursor {
            current: Match {
                place: current.place.over(text),
                start: current.start,
                base: current.base,
                emitted: current.emitted,
                chosen: None,
                fault: None,
                standstill: current.standstill,
            },
            window: self.window,
            searcher: Searcher::default(),
            queue: self.queue,
            ended: self.ended,
        }
    }

    /// As much of the input as is at hand.
    #[inline(always)]
    pub(super) fn input(&self) -> &'input A::Text {
        self.current.place.text
    }

    /// `current.base`, in a form that the compiler can drop where it is always 0.
    #[inline(always)]
    fn base(&self) -> usize {
        A::TOKEN_LIMIT.map_or(0, |_| self.current.base)
    }

    #[inline(always)]
    fn is_unfinished(&self) -> bool {
        A::TOKEN_LIMIT.is_some() && !self.window.is_last
    }

    /// Moves past the longest match, and gives its pattern and span. If the pattern is 0, there is
    /// none, and [`Self::no_match`] says why.
    #[inline(always)]
    pub fn advance(&mut self) -> (usize, Span) {
        let (text, start) = (self.input(), self.current.place.at);
        let found = match start < self.searcher.frontier {
            true => None,
            false => A::direct(text, start, self.current.place.mode),
        };
        let (pattern, end) = match found {
            // The direct code takes the end of the text for the end of the input.
            Some(found) if A::TOKEN_LIMIT.is_none() || found.1 < text.as_ref().len() => found,
            _ => self.by_tables(),
        };
        self.current.place.at = end;
        (pattern, Span::new(self.base() + start, self.base() + end))
    }

    #[inline(never)]
    fn by_tables(&mut self) -> (usize, usize) {
        let (text, place) = (self.input(), &self.current.place);
        let (start, mode) = (place.at, place.mode);
        if start < text.as_ref().len() {
            let found = self.searcher.longest::<A>(text, start, mode);
            let is_sure = !(self.is_unfinished() && self.searcher.wants_more);
            return (found.filter(|_| is_sure)).map_or((0, start), |it| (it.pattern, it.end));
        }
        self.searcher.wants_more = true;
        let pattern = A::AT_END.get(mode).copied().unwrap_or(0);
        if pattern == 0 || self.is_unfinished() || self.ended.contains(&pattern) {
            return (0, start);
        }
        self.ended.push(pattern);
        (pattern, start)
    }

    /// What comes next where no pattern matches: a pause for more text, an unexpected character, an
    /// error for a mode that is still open at the end of input, or else that end.
    #[inline(never)]
    pub fn no_match(&mut self) -> Next<A::Token, A::Failure> {
        if self.is_unfinished() && self.searcher.wants_more {
            return Next::Pause;
        }
        let (base, text, place) = (self.base(), self.input(), &mut self.current.place);
        let after_tests = |state, at| self.searcher.after_tests::<A>(text, state, at);
        let unfinished = place.unfinished(base, A::TABLES, A::UNFINISHED, after_tests);
        if let Some(fault) = place.unmatched(base, unfinished) {
            return Next::Fault(fault);
        }
        // A mode that has an `<<EOF>>` pattern leaves it to that to say whether the input may end.
        if A::AT_END
            .get(place.mode)
            .is_none_or(|&pattern| pattern == 0)
        {
            let quote = |opener: Span| match opener.start.checked_sub(base) {
                Some(start) => text[start..opener.end - base].quote(),
                None => self.window.quote(opener.start),
            };
            if let Some(fault) = place.unclosed(quote) {
                return Next::Fault(fault);
            }
        }
        Next::End(base + place.at)
    }

    /// The text of a token that was just read.
    #[inline(always)]
    #[must_use]
    pub fn text(&self, span: Span) -> &'input A::Text {
        &self.input()[span.start - self.base()..span.end - self.base()]
    }

    /// Changes the mode for the text at `span`.
    #[inline]
    pub fn switch(&mut self, switch: Switch, span: Span) {
        self.current.place.switch(switch, span);
    }

    /// Whether the match at `span`, whose action reads on, must wait for more text. If so, it is undone.
    /// An action cannot be run again, so it waits for all the text that the limit allows it.
    #[inline]
    pub fn waits_for_rest(&mut self, span: Span) -> bool {
        let start = span.start - self.base();
        let at_hand = self.input().as_ref().len() - start;
        let waits = self.is_unfinished() && Some(at_hand) <= A::TOKEN_LIMIT;
        if waits {
            self.current.place.at = start;
        }
        waits
    }

    /// Prepares [`current`](Self::current) for the action of the match at `span`.
    #[inline(always)]
    pub fn begin(&mut self, span: Span) {
        self.current.start = span.start - self.base();
    }

    /// What comes next after the action of the match that first had `span`, or `None` to scan on.
    /// `made` holds the pattern's token, unless the action was left early or the pattern is skipped.
    #[inline(always)]
    pub fn conclude(
        &mut self,
        made: Result<Option<A::Token>, A::Failure>,
        span: Span,
    ) -> Option<Next<A::Token, A::Failure>> {
        let current = &mut self.current;
        let is_ordinary = current.fault.is_none() && current.emitted.is_empty();
        match made {
            Ok(token) if is_ordinary && current.place.at > current.start => {
                let token = token.or_else(|| current.chosen.take())?;
                Some(Next::Token(token, current.span()))
            }
            made => self.conclude_slowly(made, span),
        }
    }

    #[inline(never)]
    fn conclude_slowly(
        &mut self,
        made: Result<Option<A::Token>, A::Failure>,
        matched: Span,
    ) -> Option<Next<A::Token, A::Failure>> {
        let current = &mut self.current;
        if current.span().is_empty() && current.fault.is_none() && made.is_ok() {
            current.stand_still();
        }
        // A fault takes some text if it can, so that scanning on does not meet it again.
        if current.span().is_empty() && (current.fault.is_some() || made.is_err()) {
            current.place.at = matched.end - current.base;
        }
        let (span, chosen) = (current.span(), current.chosen.take());
        self.queue.extend(match (current.fault.take(), made) {
            (Some(summary), _) => {
                Some(Next::Fault(Error::new(ErrorKind::Action, matched, summary)))
            }
            (None, Err(failure)) => Some(Next::Fault(action_error::<A>(failure, span))),
            (None, Ok(token)) => token.or(chosen).map(|token| Next::Token(token, span)),
        });
        let (emitted, before) = (current.emitted.drain(..), Span::new(span.start, span.start));
        self.queue
            .extend(emitted.rev().map(|token| Next::Token(token, before)));
        self.queue.pop()
    }

    /// What an earlier action made that has yet to be handed over.
    #[inline(always)]
    pub fn queued(&mut self) -> Option<Next<A::Token, A::Failure>> {
        self.queue.pop()
    }

    pub(super) fn locate(&self, offset: usize, locator: &mut Locator) -> Option<Location> {
        let bytes = self.input().as_ref();
        match self.base() {
            0 => Some(locator.locate(bytes, offset)),
            base => self.window.locate(bytes, base, offset),
        }
    }
}
