//! From byte offsets to lines and columns.

/// Characters are counted ahead in blocks of this size, so that a column costs little on a huge line.
const BLOCK_BYTES: usize = 1024;

/// Where each line of a text starts. Only a line feed ends a line.
#[derive(Clone, Debug)]
pub(super) struct LineIndex {
    line_starts: Vec<usize>,
}

impl LineIndex {
    pub(super) fn new(text: &str) -> Self {
        let mut line_starts = vec![0];
        line_starts.extend(text.match_indices('\n').map(|(at, _)| at + 1));
        Self { line_starts }
    }

    /// How many lines end before `offset`.
    pub(super) fn lines_before(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset) - 1
    }

    /// Where the line that holds `offset` starts, and where the next does if there is one.
    pub(super) fn bounds(&self, offset: usize) -> (usize, Option<usize>) {
        let line = self.lines_before(offset);
        (
            self.line_starts[line],
            self.line_starts.get(line + 1).copied(),
        )
    }
}

/// How many characters of a text stand before each of its blocks.
#[derive(Clone, Debug)]
pub(super) struct CharacterCounts {
    before_block: Vec<usize>,
}

impl CharacterCounts {
    pub(super) fn new(text: &str) -> Self {
        let (mut before_block, mut total) = (vec![0], 0);
        for block in text.as_bytes().chunks(BLOCK_BYTES) {
            total += characters_starting_in(block);
            before_block.push(total);
        }
        Self { before_block }
    }

    /// How many characters of `text` end at or before `offset`.
    pub(super) fn before(&self, text: &str, offset: usize) -> usize {
        let offset = floor_boundary(text, offset);
        let block = offset / BLOCK_BYTES;
        self.before_block[block]
            + characters_starting_in(&text.as_bytes()[block * BLOCK_BYTES..offset])
    }
}

fn characters_starting_in(bytes: &[u8]) -> usize {
    let continues_character = |byte: u8| byte & 0b1100_0000 == 0b1000_0000;
    bytes.iter().filter(|&&it| !continues_character(it)).count()
}

/// The last place at or before `offset` where `text` can be cut.
pub fn floor_boundary(text: &str, offset: usize) -> usize {
    let mut places = 0..=offset.min(text.len());
    places.rfind(|&at| text.is_char_boundary(at)).unwrap_or(0)
}

/// The first place at or after `offset` where `text` can be cut, or else its end.
pub(crate) fn ceil_boundary(text: &str, offset: usize) -> usize {
    let found = (offset..text.len()).find(|&at| text.is_char_boundary(at));
    found.unwrap_or(text.len())
}
