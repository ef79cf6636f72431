//! Sets of characters, for skipping a run such as `[a-z]*` eight bytes at a time.
//!
//! A set is described by its *edges*, the ASCII characters at which membership flips: `[a-z]` has the
//! edges `a` and `{`. A byte's membership is that of byte 0, flipped once for each edge at or below it.
//! One addition compares all eight bytes of a word with an edge.

/// A set with more edges than this is read a byte at a time.
const MAX_EDGES: usize = 12;
/// A word with 1 in each byte.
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

    /// Whether `byte` is an ASCII member, or a byte of a longer character that is a member.
    #[inline(always)]
    #[must_use]
    pub fn contains(&self, byte: u8) -> bool {
        self.members[usize::from(byte)]
    }

    /// The end of the run of members that starts at `at`. It does not branch on each byte, because
    /// the processor would mispredict the branch at the end of nearly every run.
    #[inline(always)]
    #[must_use]
    pub fn pass(&self, bytes: &[u8], mut at: usize) -> usize {
        if let Some(edges) = self.edges.get(..self.edge_count) {
            while let Some(word) = bytes.get(at..).and_then(<[u8]>::first_chunk) {
                let word = u64::from_le_bytes(*word);
                // The high bit of each byte says whether that byte is outside the set.
                let mut outside = if self.contains(0) { 0 } else { HIGH_BITS };
                for &edge in edges {
                    // The sum carries into the high bit of each byte at or past the edge.
                    outside ^= (word & !HIGH_BITS) + ONES * u64::from(0x80 - edge);
                }
                // The bytes beyond ASCII, whose own high bit is set, are all members or all not.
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
