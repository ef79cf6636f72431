//! What generated scanners share: the tables' longest match, the stack of modes, and quick runs.
//!
//! A scanner tries its own code first, and asks the tables when that gives up. Only the tables back
//! up, so only they need the memo that keeps scanning linear (Reps, "Maximal-munch tokenization in
//! linear time", 1998).

use core::marker::PhantomData;

use super::super::heap::format;
use super::super::location::Locator;
use super::{Error, ErrorKind, Next, Semantics, Source, Span, Vec};

/// The memo knows one position in each block of so many bytes: the first between two characters.
const BLOCK: usize = 32;
/// `Set::pass` reads a word at a time if membership changes at most so often across ASCII.
const MAX_EDGES: usize = 12;
/// How many bytes of the text that opened a mode an error quotes.
const MOST_QUOTED: usize = 32;
const ONES: u64 = u64::MAX / 0xff;
const HIGH_BITS: u64 = ONES * 0x80;

/// Some ASCII characters, and either all others or none.
pub struct Set {
    members: [bool; 256],
    /// Each ASCII character that differs in membership from the one before.
    edges: [u8; MAX_EDGES],
    edge_count: usize,
}

impl Set {
    /// The characters of the inclusive `ranges`, and if `wide`, all beyond ASCII.
    #[must_use]
    pub const fn new(mut ranges: &[(u8, u8)], wide: bool) -> Self {
        let mut set = Self {
            members: [wide; 256],
            edges: [0; MAX_EDGES],
            edge_count: 0,
        };
        let mut byte = 0;
        while byte < 0x80 {
            let is_member = matches!(ranges, [(first, _), ..] if *first <= byte);
            if let [(_, last), rest @ ..] = ranges {
                ranges = if *last == byte { rest } else { ranges };
            }
            set.members[byte as usize] = is_member;
            if byte > 0 && is_member != set.members[byte as usize - 1] {
                set.edges[set.edge_count % MAX_EDGES] = byte;
                set.edge_count += 1;
            }
            byte += 1;
        }
        set
    }

    /// Whether `byte` is a member, or part of one.
    #[inline(always)]
    #[must_use]
    pub fn contains(&self, byte: u8) -> bool {
        self.members[usize::from(byte)]
    }

    /// The end of the run of members that starts at `at`. Within a word it takes no branch, which
    /// would be mispredicted.
    #[inline(always)]
    #[must_use]
    pub fn pass(&self, bytes: &[u8], mut at: usize) -> usize {
        if let Some(edges) = self.edges.get(..self.edge_count) {
            while let Some(word) = bytes.get(at..).and_then(<[u8]>::first_chunk) {
                let word = u64::from_le_bytes(*word);
                let mut outside = if self.contains(0) { 0 } else { HIGH_BITS };
                for &edge in edges {
                    // The sum carries into the high bit of each byte at or past the edge.
                    outside ^= (word & !HIGH_BITS) + ONES * u64::from(0x80 - edge);
                }
                outside = if self.contains(0x80) {
                    outside & !word
                } else {
                    outside | word
                };
                if outside & HIGH_BITS != 0 {
                    return at + (outside & HIGH_BITS).trailing_zeros() as usize / 8;
                }
                at += 8;
            }
        }
        while at < bytes.len() && self.contains(bytes[at]) {
            at += 1;
        }
        at
    }

    /// As `pass`, for a run that is most often empty.
    #[inline(always)]
    #[must_use]
    pub fn pass_if_any(&self, bytes: &[u8], at: usize) -> usize {
        match bytes.get(at) {
            Some(&byte) if self.contains(byte) => self.pass(bytes, at + 1),
            _ => at,
        }
    }
}

/// The DFA. States, patterns and memo slots are numbered from 1, and 0 stands for none.
pub struct Tables<N: 'static> {
    /// The class of each ASCII character.
    pub ascii: &'static [N; 128],
    /// The first character of each run beyond ASCII, in order.
    pub wide_firsts: &'static [u32],
    /// The class of each such run.
    pub wide_classes: &'static [N],
    /// How many classes there are, and so the length of a row.
    pub classes: usize,
    /// Where each class leads.
    pub rows: &'static [N],
    /// A row, the one class that does not follow it, where that leads, a pattern, a memo slot.
    pub states: &'static [[N; 5]],
    /// The first state in each mode.
    pub starts: &'static [N],
    /// How many states can read on without bound and accept nothing.
    pub memo_slots: usize,
}

#[inline(always)]
fn index(number: impl Into<u32>) -> usize {
    number.into() as usize
}

impl<N: Copy + Into<u32>> Tables<N> {
    /// The class and the end of the character at `at`, which is beyond ASCII.
    #[must_use]
    pub fn wide_class(&self, text: &str, at: usize) -> (usize, usize) {
        let c = text[at..].chars().next().unwrap_or(char::MAX);
        let later = self.wide_firsts.partition_point(|&first| first <= c.into());
        (index(self.wide_classes[later - 1]), at + c.len_utf8())
    }

    /// The pattern and the end of the longest match, or 0 and `start`.
    #[inline(always)]
    fn longest(&self, text: &str, start: usize, mode: usize, memo: &mut Memo) -> (usize, usize) {
        let bytes = text.as_bytes();
        let mut state = &self.states[index(self.starts[mode])];
        let (mut at, mut longest) = (start, (0, start));
        while let Some(&byte) = bytes.get(at) {
            let (class, end) = match self.ascii.get(usize::from(byte)) {
                Some(&class) => (index(class), at + 1),
                None => self.wide_class(text, at),
            };
            let [row, exception, excepted, ..] = *state;
            let usual = self.rows[index(row) * self.classes + class];
            let next = if class == index(exception) {
                excepted
            } else {
                usual
            };
            if index(next) == 0 {
                break;
            }
            state = &self.states[index(next)];
            let ([.., pattern, slot], from) = (state.map(index), at);
            at = end;
            if pattern != 0 {
                longest = (pattern, at);
            } else if self.memo_slots > 0
                && from / BLOCK != at / BLOCK
                && slot != 0
                && memo.visit(start, at, slot - 1, self.memo_slots)
            {
                break;
            }
        }
        if self.memo_slots > 0 {
            memo.frontier = memo.frontier.max(at);
        }
        longest
    }
}

/// The states in which earlier matches entered each block. No later match starts before an earlier
/// one ends, so what it meets here is known to lead to no match.
struct Memo {
    /// How far the tables have read. A match that starts short of it must heed the memo.
    frontier: usize,
    first_block: usize,
    /// The last block with a bit.
    last_block: usize,
    bits: Vec<u64>,
}

impl Memo {
    const fn new() -> Self {
        Self {
            frontier: 0,
            first_block: 0,
            last_block: 0,
            bits: Vec::new(),
        }
    }

    /// Notes that the match from `start` is in the state `slot` at `at`. Was another here before?
    #[inline(never)]
    fn visit(&mut self, start: usize, at: usize, slot: usize, slots: usize) -> bool {
        if start / BLOCK >= self.last_block {
            self.bits.clear();
            self.first_block = start / BLOCK;
        }
        self.last_block = self.last_block.max(at / BLOCK);
        let words = slots.div_ceil(64);
        let word = (at / BLOCK - self.first_block) * words + slot / 64;
        if word >= self.bits.len() {
            self.bits.resize(word + 1, 0);
        }
        let before = self.bits[word];
        self.bits[word] |= 1 << (slot % 64);
        self.bits[word] == before
    }
}

/// A change to the stack of modes.
#[derive(Clone, Copy)]
pub enum Switch {
    /// Enters a mode, to come back later.
    Push(usize),
    /// Comes back, if there is a mode to come back to.
    Pop,
    /// Replaces the mode.
    To(usize),
}

/// A place that a scanner can come back to.
#[derive(Clone, Copy)]
pub struct Checkpoint {
    at: usize,
    mode: usize,
    changes: usize,
}

/// A scanner's place in its text.
pub struct Cursor<'input> {
    text: &'input str,
    at: usize,
    mode: usize,
    /// The modes to come back to, each with the text that left it.
    suspended: Vec<(usize, Span)>,
    /// From the first checkpoint on, what each pop took from `suspended`, and `None` for each push.
    changes: Option<Vec<Option<(usize, Span)>>>,
    memo: Memo,
}

impl<'input> Cursor<'input> {
    /// Moves past the longest match, and gives its pattern and span. If the pattern is 0, nothing
    /// matches, and [`Self::no_match`] says why.
    #[inline(always)]
    pub fn advance<L: Lexicon<'input>>(&mut self) -> (usize, Span) {
        let start = self.at;
        let heeds_memo = L::TABLES.memo_slots > 0 && start < self.memo.frontier;
        let found = if heeds_memo {
            None
        } else {
            L::direct(self.text, start, self.mode)
        };
        let (pattern, end) = match found {
            Some(found) => found,
            None => self.by_tables::<L>(),
        };
        self.at = end;
        (pattern, Span::new(start, end))
    }

    #[inline(never)]
    fn by_tables<L: Lexicon<'input>>(&mut self) -> (usize, usize) {
        L::TABLES.longest(self.text, self.at, self.mode, &mut self.memo)
    }

    /// The text of a match.
    #[inline(always)]
    #[must_use]
    pub fn text(&self, span: Span) -> &'input str {
        &self.text[span.range()]
    }

    /// Changes the mode for the text at `span`.
    #[inline]
    pub fn switch(&mut self, switch: Switch, span: Span) {
        self.mode = match switch {
            Switch::Push(mode) => {
                self.suspended.push((self.mode, span));
                self.note(None);
                mode
            }
            Switch::Pop => self.resume().map_or(self.mode, |(mode, _)| mode),
            Switch::To(mode) => mode,
        };
    }

    #[inline]
    fn resume(&mut self) -> Option<(usize, Span)> {
        let resumed = self.suspended.pop()?;
        self.note(Some(resumed));
        Some(resumed)
    }

    #[inline]
    fn note(&mut self, change: Option<(usize, Span)>) {
        if let Some(changes) = &mut self.changes {
            changes.push(change);
        }
    }

    /// The fault or the end of input, where nothing matches.
    #[inline(never)]
    pub fn no_match<T, E>(&mut self) -> Next<T, E> {
        if let Some(c) = self.text[self.at..].chars().next() {
            let span = Span::new(self.at, self.at + c.len_utf8());
            self.at = span.end;
            let summary = format!("unexpected character {c:?}");
            return Next::Fault(Error::new(ErrorKind::BadText, span, summary));
        }
        let Some((_, opener)) = self.resume() else {
            return Next::End(self.at);
        };
        while self.resume().is_some() {}
        let text = self.text(opener);
        let summary = match &text[..text.floor_char_boundary(MOST_QUOTED)] {
            "\"" => format!("unclosed {:?}", '"'),
            text => format!("unclosed {text:?}"),
        };
        Next::Fault(Error::new(ErrorKind::UnexpectedEnd, opener, summary))
    }
}

/// The fault of a pattern's action.
#[cold]
pub fn fail<E>(failure: E, span: Span) -> Error<E> {
    Error::of_action(failure, span)
}

/// A grammar's patterns, and the tokens that they make.
pub trait Lexicon<'input>: Semantics {
    /// What the tables hold.
    type Number: Copy + Into<u32> + 'static;
    /// The DFA.
    const TABLES: &'static Tables<Self::Number>;

    /// The pattern and the end of the longest match from `at`, or `None` to leave it to the tables.
    fn direct(text: &str, at: usize, mode: usize) -> Option<(usize, usize)>;

    /// The next token after any skipped text.
    fn next(cursor: &mut Cursor<'input>) -> Next<Self::Token, Self::Failure>;

    /// Turns the token that `text` matched into its fallback.
    fn fall_back_from(
        _text: &'input str,
        token: Self::Token,
        span: Span,
    ) -> Result<Self::Token, Error<Self::Failure>> {
        Self::fall_back(token, span)
    }
}

/// The tokens of a text, for a parser or as an iterator.
pub struct Scanner<'input, L> {
    cursor: Cursor<'input>,
    locator: Locator,
    lexicon: PhantomData<fn() -> L>,
}

impl<'input, L> Scanner<'input, L> {
    /// A scanner at the start of `text`. It allocates nothing yet.
    #[inline]
    #[must_use]
    pub const fn new(text: &'input str) -> Self {
        let cursor = Cursor {
            text,
            at: 0,
            mode: 0,
            suspended: Vec::new(),
            changes: None,
            memo: Memo::new(),
        };
        Self {
            cursor,
            locator: Locator::new(),
            lexicon: PhantomData,
        }
    }
}

impl<'input, L: Lexicon<'input>> Source<L> for Scanner<'input, L> {
    #[inline(always)]
    fn next(&mut self) -> Next<L::Token, L::Failure> {
        L::next(&mut self.cursor)
    }

    fn text(&self) -> Option<&str> {
        Some(self.cursor.text)
    }

    fn fall_back(&mut self, token: L::Token, span: Span) -> Result<L::Token, Error<L::Failure>> {
        L::fall_back_from(self.cursor.text(span), token, span)
    }

    fn switch_mode(&mut self, switch: Switch, span: Span) {
        self.cursor.switch(switch, span);
    }

    fn checkpoint(&mut self) -> Option<Checkpoint> {
        let Cursor { at, mode, .. } = self.cursor;
        let changes = self.cursor.changes.get_or_insert_default().len();
        Some(Checkpoint { at, mode, changes })
    }

    fn rewind(&mut self, to: Checkpoint) {
        let cursor = &mut self.cursor;
        (cursor.at, cursor.mode, cursor.memo) = (to.at, to.mode, Memo::new());
        let changes = cursor.changes.get_or_insert_default();
        for change in changes.drain(to.changes..).rev() {
            match change {
                Some(resumed) => cursor.suspended.push(resumed),
                None => _ = cursor.suspended.pop(),
            }
        }
    }
}

impl<'input, L: Lexicon<'input>> Iterator for Scanner<'input, L> {
    type Item = Result<(L::Token, Span), Error<L::Failure>>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        match L::next(&mut self.cursor) {
            Next::Token(token, span) => Some(Ok((token, span))),
            Next::Fault(mut fault) => {
                let start = fault.span().start;
                fault.details.location = Some(self.locator.locate(self.cursor.text, start));
                Some(Err(fault))
            }
            Next::End(_) | Next::Pause => None,
        }
    }
}

/// Undoes the wrapping of an error that `scan` gave and `parse_tokens` took for an outside one.
#[cold]
#[must_use]
pub fn unwrap_own<E: 'static>(mut fault: Error<E>) -> Error<E> {
    match fault.details.scanner_error.take().map(|it| it.downcast()) {
        Some(Ok(own)) => return *own,
        Some(Err(foreign)) => fault.details.scanner_error = Some(foreign),
        None => {}
    }
    fault
}
