//! What the schemes are measured on: the counts of the whole input, and a sample of it to time.
//!
//! The slowest schemes take about a microsecond a symbol, so a long file is timed on a like share
//! of each of its blocks.

use anyhow::{Result, ensure};
use prefixcode::{Options, Scheme};

use crate::args::Resources;
use crate::commands::count;
use crate::container::{BlockEncoder, Codebook};
use crate::symbols::{Blocks, Kind, Tally};
use crate::system::{Input, terminal};

/// About how many symbols are timed.
const SAMPLE: u64 = 1 << 20;

pub struct Data {
    /// The input's name and how it was read, or `None` for the built-in sample.
    pub source: Option<(String, Kind)>,
    pub tally: Tally,
    /// How many symbols there are in all.
    pub total: u64,
    pub entropy: f64,
    pub sample: Vec<u32>,
}

impl Data {
    fn new(source: Option<(String, Kind)>, tally: Tally, sample: Vec<u32>) -> Self {
        Self { source, total: tally.counts.iter().sum(), entropy: tally.entropy(), tally, sample }
    }

    pub fn read(input: &mut Input, kind: Kind, resources: &Resources) -> Result<Self> {
        input.rewind()?;
        let mut tally = count(input, kind, None, resources)?;
        let total: u64 = tally.counts.iter().sum();
        ensure!(total > 0, "{}: is empty, so there is nothing to measure", input.name());
        let code = tally.build(Scheme::CanonicalTable, &Options::new())?;
        let book = Codebook { code, vocabulary: tally.vocabulary.take() };
        let encoder = BlockEncoder::new(&book);

        input.rewind()?;
        input.announce("sampling");
        let mut sample = Vec::new();
        for block in Blocks::new(&mut *input, kind) {
            let mut bytes = block?.bytes;
            if total > SAMPLE {
                bytes.truncate((bytes.len() as u64 * SAMPLE).div_ceil(total) as usize);
                bytes.truncate(kind.cut(&bytes));
            }
            sample.extend(encoder.symbols(kind, &bytes, |_, _| ()));
        }
        ensure!(!sample.is_empty(), "{}: changed while it was being read", input.name());
        Ok(Self::new(Some((input.name().to_owned(), kind)), tally, sample))
    }

    /// Four million draws under Zipf's law, as words are, with ids in no order of frequency.
    pub fn built_in() -> Result<Self> {
        const RANK_BITS: u32 = 20;
        terminal::busy("making the sample");
        let mut state = 0u64;
        let mut draw = || {
            // A Weyl sequence through a multiply-and-fold mixer.
            state = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
            let product = u128::from(state) * u128::from(state ^ 0xd1b5_4a32_d192_ed03);
            let random = (product >> 64) as u64 ^ product as u64;
            // A logarithm that is uniform gives rank r a probability in proportion to 1/r.
            let rank = (random as f64 / u64::MAX as f64 * f64::from(RANK_BITS)).exp2() as u32;
            rank.wrapping_mul(0x9e37_79b1) % (1 << RANK_BITS)
        };
        let symbols: Vec<u32> = (0..4_000_000).map(|_| draw()).collect();
        let mut counts = vec![0; 1 << RANK_BITS];
        prefixcode::histogram(&symbols, &mut counts)?;

        // Number the values that were drawn from 0, as a vocabulary would.
        let (mut ids, mut used) = (Vec::with_capacity(counts.len()), Vec::new());
        for count in counts {
            ids.push(used.len() as u32);
            if count > 0 {
                used.push((used.len() as u32, count));
            }
        }
        let sample = symbols.iter().step_by(4).map(|&value| ids[value as usize]).collect();
        Ok(Self::new(None, Tally::of_numbers(used), sample))
    }

    pub fn distinct(&self) -> u64 {
        self.tally.ids.len() as u64
    }

    pub fn is_sampled(&self) -> bool {
        self.sample.len() as u64 != self.total
    }
}
