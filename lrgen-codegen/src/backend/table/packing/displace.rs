//! Row displacement (Tarjan and Yao, "Storing a sparse table", 1979): rows are laid over one another,
//! largest first, each at the first offset where its entries fall on free slots.
//!
//! Offsets are tried 64 at a time against a bit set of the slots in use. Invariant: no two entries
//! share a slot, no two rows share an offset, and no offset is negative. So a slot that records its
//! column can only be taken for an entry by the row that put it there.

use lrgen_core::sort::sort_by_key;

/// A row is only tried in the last so many slots, which keeps the time linear for huge tables.
const WINDOW: usize = 1 << 17;

/// The offset of each row, given as its sorted columns.
pub(super) fn displace(rows: &[Vec<u32>]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..rows.len()).collect();
    sort_by_key(&mut order, |&row| std::cmp::Reverse(rows[row].len()));
    let (mut slots, mut taken_offsets) = (Bits::default(), Bits::default());
    let mut offsets = vec![0; rows.len()];
    let (mut last_length, mut last_offset) = (0, 0);
    for row in order {
        let columns = rows[row].as_slice();
        // The search resumes where the last row of this length was placed, since this one is
        // unlikely to fit anywhere that one did not.
        let resumed = if columns.len() == last_length {
            last_offset
        } else {
            0
        };
        let mut from = resumed.max((slots.0.len() * 64).saturating_sub(WINDOW));
        let offset = loop {
            let mut fits = !taken_offsets.window(from);
            let mut next = 0;
            while fits != 0 && next < columns.len() {
                fits &= !slots.window(from + columns[next] as usize);
                next += 1;
            }
            if fits != 0 {
                break from + fits.trailing_zeros() as usize;
            }
            from += 64;
        };
        taken_offsets.insert(offset);
        columns
            .iter()
            .for_each(|&column| slots.insert(offset + column as usize));
        (offsets[row], last_offset, last_length) = (offset, offset, columns.len());
    }
    offsets
}

/// A growing bit set that can be read at any alignment.
#[derive(Default)]
struct Bits(Vec<u64>);

impl Bits {
    fn insert(&mut self, bit: usize) {
        // One spare word lets `window` read two at once.
        if self.0.len() < bit / 64 + 2 {
            self.0.resize(bit / 64 + 2, 0);
        }
        self.0[bit / 64] |= 1 << (bit % 64);
    }

    /// The 64 bits from `start` on.
    #[inline(always)]
    fn window(&self, start: usize) -> u64 {
        let (words, index) = (self.0.as_slice(), start / 64);
        if index + 1 >= words.len() {
            return 0;
        }
        ((words[index] as u128 | (words[index + 1] as u128) << 64) >> (start % 64)) as u64
    }
}
