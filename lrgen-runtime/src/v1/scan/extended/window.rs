//! What a scanner remembers of the part of a stream that it has dropped.
//!
//! An error can point far back: at the start of a long rule whose action fails, or at the text that
//! opened a mode. So before text is dropped, each place in it that the parser or the scanner still
//! holds becomes a *landmark*, which knows its line and column.

use super::super::super::super::heap::{String, Vec};
use super::super::super::super::location::Location;
use super::super::super::Span;
use super::super::Text;

/// Landmarks that nothing holds are looked for only when there are more than this many.
const FEW_LANDMARKS: usize = 64;

struct Landmark {
    offset: usize,
    location: Location,
    /// The text that opened a mode here, in quotes. It is empty if none did.
    quote: String,
}

/// How the text at hand relates to the whole input.
pub(super) struct Window {
    /// Whether the input ends where the text does.
    pub(super) is_last: bool,
    /// Where the text starts, once some has been dropped.
    start: Location,
    /// Sorted by offset.
    landmarks: Vec<Landmark>,
}

impl Window {
    pub(super) const WHOLE: Self = Self {
        is_last: true,
        start: Location { line: 1, column: 1 },
        landmarks: Vec::new(),
    };

    /// The place of `offset` in the input, of which `text` is the part from `base` on.
    pub(super) fn locate(&self, text: &[u8], base: usize, offset: usize) -> Option<Location> {
        match offset.checked_sub(base) {
            Some(offset) => Some(self.start.on_to(text, 0, offset)),
            None => self.landmark(offset).map(|it| it.location),
        }
    }

    pub(super) fn quote(&self, offset: usize) -> String {
        self.landmark(offset)
            .map(|it| it.quote.clone())
            .unwrap_or_default()
    }

    fn landmark(&self, offset: usize) -> Option<&Landmark> {
        let found = self.landmarks.binary_search_by_key(&offset, |it| it.offset);
        found.ok().map(|index| &self.landmarks[index])
    }

    /// Prepares for dropping the first `length` bytes of `text`, which starts at `base`. `symbols` are
    /// the spans that the parser holds, and `openers` those of the scanner's modes. Both are in order.
    pub(super) fn pass<X: Text + ?Sized>(
        &mut self,
        (text, base, length): (&X, usize, usize),
        symbols: impl DoubleEndedIterator<Item = Span> + Clone,
        openers: impl DoubleEndedIterator<Item = Span> + Clone,
    ) {
        let held = symbols.size_hint().0 + openers.size_hint().0;
        if self.landmarks.len() > FEW_LANDMARKS + 4 * held {
            let live = offsets(symbols.clone().chain(openers.clone()));
            self.landmarks
                .retain(|it| live.binary_search(&it.offset).is_ok());
        }
        let is_recent = |span: &Span| span.end >= base;
        let openers = openers.rev().take_while(is_recent);
        let recent = offsets(symbols.rev().take_while(is_recent).chain(openers.clone()));
        let (bytes, mut counted) = (text.as_ref(), 0);
        let mut location = if base == 0 {
            Location::start(bytes)
        } else {
            self.start
        };
        for offset in recent
            .into_iter()
            .filter(|it| (base..base + length).contains(it))
        {
            location = location.after(bytes, counted..offset - base);
            counted = offset - base;
            self.landmarks.push(Landmark {
                offset,
                location: location.on_to(bytes, counted, counted),
                quote: String::new(),
            });
        }
        self.start = location.after(bytes, counted..length);
        for opener in openers.filter(|it| it.start >= base) {
            if let Ok(index) = self
                .landmarks
                .binary_search_by_key(&opener.start, |it| it.offset)
            {
                self.landmarks[index].quote = text[opener.start - base..opener.end - base].quote();
            }
        }
    }
}

/// The starts and ends of `spans`, sorted. An empty rule takes its place from the end of a span.
fn offsets(spans: impl Iterator<Item = Span>) -> Vec<usize> {
    let mut offsets = Vec::from_iter(spans.flat_map(|span| [span.start, span.end]));
    offsets.sort_unstable();
    offsets.dedup();
    offsets
}
