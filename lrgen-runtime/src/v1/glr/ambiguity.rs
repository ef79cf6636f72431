//! The error for an input that has two readings.

use core::ops::Range;

use super::super::super::glr::{Reading, find_ambiguity};
use super::super::super::heap::{String, format};
use super::super::super::message::ambiguous;
use super::super::{Error, ErrorKind, Machine, Span};
use super::{Choices, Generalised, Split};

impl<V: Generalised<Tables = T>, T: Choices> Machine<V> {
    /// The error for the smallest ambiguity in the stack that is left, if it has one.
    #[inline]
    pub(super) fn ambiguity(
        &self,
        split: &Split<V::Token>,
        text: Option<&str>,
    ) -> Option<Error<V::Failure>> {
        let stacks = &split.stacks;
        let width = |extent| self.span_of(split, extent).range().len();
        let found = find_ambiguity(&stacks.graph, &self.view(), stacks.survivor(), width)?;
        let spell = |extent: &Range<usize>| {
            let span = self.span_of(split, extent.clone());
            (text.and_then(|text| text.get(span.range())))
                .map_or_else(|| format!("{span:?}"), String::from)
        };
        let readings = (found.readings.each_ref()).map(|Reading { step, symbols }| {
            (T::rule(*step).1, symbols.iter().map(spell).collect())
        });
        let span = self.span_of(split, found.extent);
        Some(Error::new(ErrorKind::Ambiguous, span, ambiguous(readings)))
    }

    /// The span of some positions. Those count the stacked symbols, and then the tokens of the split.
    fn span_of(&self, split: &Split<V::Token>, extent: Range<usize>) -> Span {
        let stacked = &self.context.spans.0;
        let at = |position: usize| match position.checked_sub(stacked.len()) {
            Some(token) => split.tokens[token].1,
            None => stacked[position],
        };
        let end = extent.end.checked_sub(1).map_or(0, |last| at(last).end);
        let first = extent.map(at).find(|span| !span.is_empty());
        Span::new(first.map_or(end, |first| first.start), end)
    }
}
