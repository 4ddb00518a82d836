//! Finds the last key that is at most a query, among keys of `width` bits, in O(lg width) time.
//!
//! A directory on the top bits names a bucket, which holds a key or two when keys are spread
//! evenly. A bucket of up to `width` keys is searched by bisection. A more crowded one is first
//! narrowed to that many, as in a y-fast trie: every prefix of every `width`-th key is in a hash
//! table, and bisection on the prefix length finds the sampled key nearest to the query.
//!
//! Space: O(width) bits a key. Time: O(lg width), counting a hash look-up as one step.

use super::mix;
use super::packed::PackedArray;
use crate::error::Result;
use crate::memory;

/// A prefix that sampled keys share, by the indexes of the first and last of them.
#[derive(Clone, Copy, Default)]
struct Prefix {
    first: u32,
    last: u32,
    /// How many bits of a key follow the prefix, or `None` in a free cell of the table.
    rest: Option<u8>,
}

/// Increasing keys, the first of them 0.
pub(crate) struct Predecessor {
    width: u32,
    keys: PackedArray,
    /// The bits of a key below those that name its bucket.
    bucket_bits: u32,
    /// How many keys lie before each bucket.
    directory: PackedArray,
    /// The hash table of the sampled keys' prefixes. It uses open addressing, and is half full.
    prefixes: Vec<Prefix>,
}

impl Predecessor {
    /// `keys` increase from 0 and fit in `width` bits, 1 to 64. There are fewer than 2^32.
    pub(crate) fn new(keys: &[u64], width: u32) -> Result<Self> {
        let directory_bits = (keys.len().ilog2() + 1).min(width);
        let bucket_bits = width - directory_bits;
        let mut before = 0;
        let starts = (0..=1 << directory_bits).map(|bucket| {
            before += keys[before..].iter().take_while(|&key| key >> bucket_bits < bucket).count();
            before as u64
        });
        let mut set = Self {
            width,
            keys: PackedArray::new(keys.len(), u64::MAX >> (64 - width), keys.iter().copied())?,
            bucket_bits,
            directory: PackedArray::new((1 << directory_bits) + 1, keys.len() as u64, starts)?,
            prefixes: Vec::new(),
        };
        set.hash_crowded_buckets(keys)?;
        Ok(set)
    }

    /// Samples every `width`-th key that lies in a crowded bucket, and hashes each of its prefixes.
    fn hash_crowded_buckets(&mut self, keys: &[u64]) -> Result<()> {
        let stride = self.width as usize;
        let samples = memory::collected((0..keys.len()).step_by(stride).filter(|&index| {
            let (start, end) = self.bucket(keys[index]);
            end - start > stride
        }))?;
        let mut prefixes = Vec::new();
        for rest in 0..=self.bucket_bits {
            for run in samples.chunk_by(|&a, &b| keys[a] >> rest == keys[b] >> rest) {
                let (first, last) = (run[0] as u32, run[run.len() - 1] as u32);
                memory::push(&mut prefixes, Prefix { first, last, rest: Some(rest as u8) })?;
            }
        }
        self.prefixes = memory::filled(Prefix::default(), 2 * prefixes.len())?;
        for prefix in prefixes {
            let cell = self.cell(keys[prefix.first as usize], prefix.rest.map_or(0, u32::from));
            self.prefixes[cell] = prefix;
        }
        Ok(())
    }

    /// The index of the first key in the bucket of `key`, and the index after its last.
    #[inline]
    fn bucket(&self, key: u64) -> (usize, usize) {
        let bucket = (key >> self.bucket_bits) as usize;
        (self.directory.get(bucket) as usize, self.directory.get(bucket + 1) as usize)
    }

    /// The cell that holds `key` without its last `rest` bits, or the free one that would.
    fn cell(&self, key: u64, rest: u32) -> usize {
        let hash = mix(mix(key >> rest) ^ u64::from(rest));
        let mut cell = ((u128::from(hash) * self.prefixes.len() as u128) >> 64) as usize;
        while let Prefix { first, rest: Some(held), .. } = self.prefixes[cell] {
            if u32::from(held) == rest && self.keys.get(first as usize) >> rest == key >> rest {
                break;
            }
            cell = (cell + 1) % self.prefixes.len();
        }
        cell
    }

    /// Narrows the crowded bucket `start..end` to the keys between two samples.
    #[cold]
    fn narrow(&self, key: u64, start: usize, end: usize) -> (usize, usize) {
        // Bisection finds the fewest last bits to drop from `key` so that a sample shares the rest.
        let (mut least, mut dropped) = (0, self.bucket_bits);
        while least < dropped {
            let rest = (least + dropped) / 2;
            match self.prefixes[self.cell(key, rest)].rest {
                Some(_) => dropped = rest,
                None => least = rest + 1,
            }
        }
        // The samples under the longest shared prefix all lie on one side of the key.
        let Prefix { first, last, .. } = self.prefixes[self.cell(key, dropped)];
        let (first, last, stride) = (first as usize, last as usize, self.width as usize);
        if key < self.keys.get(first) {
            (first.saturating_sub(stride).max(start), first)
        } else {
            (last, end.min(last + stride))
        }
    }

    /// The index of the last key that is at most `key`.
    #[inline]
    pub(crate) fn find(&self, key: u64) -> usize {
        let (mut start, mut end) = self.bucket(key);
        if end - start > self.width as usize {
            (start, end) = self.narrow(key, start, end);
        }
        self.keys.upper_bound(start, end, key) - 1
    }

    #[cfg(test)]
    pub(crate) fn key(&self, index: usize) -> u64 {
        self.keys.get(index)
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        self.keys.heap_bytes() + self.directory.heap_bytes() + memory::heap_bytes(&self.prefixes)
    }
}
