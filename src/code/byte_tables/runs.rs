//! The table that decodes several bytes to a look-up.
//!
//! An entry holds the whole codewords, up to three, that its index starts with. What follows them
//! in the index is ignored, so the entry is right whatever comes next. With the codewords a = 0, b
//! = 10 and c = 11, every index that starts with the bits 0 10 0 has the entry "4 bits: a, b, a".

pub(crate) const INDEX_BITS: usize = 11;
pub(crate) const ENTRIES: usize = 1 << INDEX_BITS;
/// The most bytes in an entry.
pub(crate) const MOST_BYTES: usize = 3;
/// Where an entry's count of bytes lies within its lowest byte.
pub(crate) const COUNT_SHIFT: u32 = 6;

/// For each value of the next 11 bits, the *run* of whole codewords that starts it.
///
/// An entry's low six bits say how many bits the run takes, and the next two how many codewords it
/// has. Its upper three bytes are their symbols. An entry with no whole codeword is 0.
pub(crate) struct ByteRuns(pub(crate) [u32; ENTRIES]);

/// The codewords that fit in an index, each with its byte and sorted by length, and for each length
/// where its codewords start.
#[inline(always)]
fn by_length(words: &[u32; 256]) -> ([(u16, u8); 256], [usize; INDEX_BITS + 2]) {
    let (mut short, mut count) = ([(0, 0); 256], 0);
    for (byte, &word) in words.iter().enumerate() {
        short[count % 256] = (word as u16, byte as u8);
        count += usize::from((2..2 << INDEX_BITS).contains(&word));
    }
    let mut starts = [0; INDEX_BITS + 2];
    short[..count].iter().for_each(|(word, _)| starts[word.ilog2() as usize] += 1);
    (1..starts.len()).for_each(|length| starts[length] += starts[length - 1]);
    let mut sorted = [(0, 0); 256];
    for &(word, byte) in &short[..count] {
        let start = &mut starts[word.ilog2() as usize];
        *start -= 1;
        sorted[*start] = (word ^ 1 << word.ilog2(), byte);
    }
    (sorted, starts)
}

impl ByteRuns {
    pub(crate) const EMPTY: Self = Self([0; ENTRIES]);

    /// Whether the table has no codeword for the start of `window`, whose first bit is lowest.
    pub(crate) fn lacks(&self, window: u64) -> bool {
        self.0[window as usize % ENTRIES] == 0
    }

    /// Whether it [lacks](Self::lacks) any window.
    #[inline(always)]
    pub(crate) fn has_gaps(&self) -> bool {
        self.0.iter().fold(u32::MAX, |least, &entry| least.min(entry)) == 0
    }

    /// Fills an empty table from the [`crate::Codeword::word`] of each byte.
    ///
    /// It grows by one index bit at a time. The table for `k` bits is the table for `k - 1` bits
    /// twice over, except at the runs that take exactly `k` bits. Each of those is a shorter run
    /// followed by one codeword.
    #[inline(always)]
    pub(crate) fn fill(&mut self, words: &[u32; 256]) {
        // `runs` lists the index and the entry of each run that could take another codeword, and
        // `runs[ends[k]..ends[k + 1]]` are those of `k` bits. The first is the empty run. There are
        // at most 2^k runs of `k` bits, since their indices differ, so the list has room for all.
        let mut runs = [(0u32, 0u32); ENTRIES];
        let mut ends = [1; INDEX_BITS + 2];
        ends[0] = 0;
        let (words, starts) = by_length(words);
        for bits in 1..=INDEX_BITS {
            let half = 1 << (bits - 1);
            self.0.copy_within(..half, half);
            let mut end = ends[bits];
            for before in 0..bits {
                let last = &words[starts[bits - before]..starts[bits - before + 1]];
                for at in (ends[before]..ends[before + 1]).take_while(|_| !last.is_empty()) {
                    let (front_index, front) = runs[at];
                    let count = (front >> COUNT_SHIFT & 3) + 1;
                    let grows = bits < INDEX_BITS && (count as usize) < MOST_BYTES;
                    for &(codeword, byte) in last {
                        let index = front_index | u32::from(codeword) << before;
                        let entry = front & !255
                            | u32::from(byte) << (8 * count)
                            | count << COUNT_SHIFT
                            | bits as u32;
                        self.0[index as usize % ENTRIES] = entry;
                        if grows {
                            runs[end] = (index, entry);
                            end += 1;
                        }
                    }
                }
            }
            ends[bits + 1] = end;
        }
    }
}
