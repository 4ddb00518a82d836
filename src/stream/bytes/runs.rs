//! The table that decodes several bytes to a look-up.

pub(super) const INDEX_BITS: usize = 11;
pub(super) const ENTRIES: usize = 1 << INDEX_BITS;
/// The most bytes in an entry.
pub(super) const RUN: usize = 3;

/// For each value of the next 11 bits, the whole codewords that start it, as
/// [`crate::bits::cpu::Cpu::join_runs`] takes them; the low six bits say how many bits they take. An
/// entry with none is 0, so a lane stands still at a longer codeword.
pub(crate) struct ByteRuns(pub(super) [u32; ENTRIES]);

/// The codewords that fit an index, each with its byte, and where those of each length start.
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
    pub(super) const EMPTY: Self = Self([0; ENTRIES]);

    /// Fills an empty table. The one for `k` bits is that for `k - 1` twice over, except where a
    /// run takes exactly `k` bits; and each such run is a shorter one and then a codeword.
    #[inline(always)]
    pub(super) fn fill(&mut self, words: &[u32; 256]) {
        // The runs that may grow, as index and entry: `runs[ends[k]..ends[k + 1]]` take `k` bits.
        // Those of one length differ in their index, so there is room. The first is the empty run.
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
                    let count = (front >> 6 & 3) + 1;
                    let grows = bits < INDEX_BITS && (count as usize) < RUN;
                    for &(codeword, byte) in last {
                        let index = front_index | u32::from(codeword) << before;
                        let entry = front & !255
                            | u32::from(byte) << (8 * count)
                            | count << 6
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
