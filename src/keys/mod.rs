//! Order-preserving compression of keys.
//!
//! Each byte is encoded with an alphabetic code that the bytes before it choose. Two keys have the
//! same bytes before their first difference, so both use the same code there, and that code keeps
//! their order. Every key closes with a symbol that sorts below all bytes, so a key still comes
//! before any longer key that starts with it.

mod coder;
mod context;
mod dictionary;
mod stored;
mod train;

use std::fmt;

use crate::error::{Error, ErrorKind, Result};
use crate::memory;
use context::MAX_LENGTH;
use dictionary::{CONTEXT_BYTES, Dictionary, ROW_BYTES};

/// A dictionary that compresses byte strings and keeps their order.
///
/// Encoded keys compare as the keys do, whether or not the sample had anything like them, and none
/// is a prefix of another. A dictionary never changes, so threads share it freely.
///
/// ```
/// use prefixcode::Keys;
///
/// let keys = Keys::build(["user/ada", "user/alan", "user/grace"], Keys::DEFAULT_MEMORY)?;
/// let (mut low, mut high, mut key) = ([0; 32], [0; 32], [0; 32]);
/// let low_size = keys.encode(b"user/adam", &mut low)?;
/// let high_size = keys.encode(b"user/al", &mut high)?;
/// assert!(low[..low_size] < high[..high_size]);
///
/// let size = keys.decode(&low[..low_size], &mut key)?;
/// assert_eq!(&key[..size], b"user/adam");
/// # Ok::<(), prefixcode::Error>(())
/// ```
pub struct Keys {
    dictionary: Dictionary,
}

impl Keys {
    /// A good `max_memory` for [`Keys::build`]: 1 MiB.
    pub const DEFAULT_MEMORY: usize = 1 << 20;

    /// What a dictionary with a single context takes.
    const LEAST_MEMORY: usize = size_of::<Self>() + ROW_BYTES + CONTEXT_BYTES;

    /// Trains a dictionary of at most `max_memory` bytes on `sample`, which is read twice and may
    /// be empty. The order of the sample does not matter.
    ///
    /// # Errors
    /// [`ErrorKind::Argument`] if `max_memory` is too small for any dictionary; 2.5 KiB is enough.
    pub fn build<K: AsRef<[u8]>>(
        sample: impl IntoIterator<Item = K, IntoIter: Clone>,
        max_memory: usize,
    ) -> Result<Self> {
        let Some(budget) = max_memory.checked_sub(Self::LEAST_MEMORY) else {
            let text = "max_memory is {} bytes, but the smallest dictionary takes {}";
            return Err(Error::new(ErrorKind::Argument, text)
                .with(max_memory)
                .with(Self::LEAST_MEMORY));
        };
        Ok(Self { dictionary: Dictionary::new(&train::train(sample.into_iter(), budget)?)? })
    }

    /// Every byte that the dictionary keeps.
    pub fn memory(&self) -> usize {
        size_of::<Self>() + self.dictionary.heap_bytes()
    }

    /// The most bytes that a key of `size` bytes encodes to. A batch of `count` keys with `total`
    /// bytes in all takes at most `encode_bound(total + count) + count`.
    pub fn encode_bound(&self, size: usize) -> usize {
        usize::try_from(((size as u128 + 1) * u128::from(MAX_LENGTH)).div_ceil(8))
            .unwrap_or(usize::MAX)
    }

    /// The most bytes that `size` encoded bytes decode to, as one key or as a batch.
    pub fn decode_bound(&self, size: usize) -> usize {
        size.saturating_mul(8)
    }

    /// Encodes `key` into `out` and returns the encoded size, which is never 0. The rest of `out`
    /// may be overwritten.
    ///
    /// # Errors
    /// [`ErrorKind::Capacity`], with [`Error::needed`], if `out` is too small.
    pub fn encode(&self, key: &[u8], out: &mut [u8]) -> Result<usize> {
        check_room(coder::encode(&self.dictionary, key, out), out)
    }

    /// Decodes the key that is exactly the bytes `encoded` into `key`, and returns its size.
    ///
    /// # Errors
    /// [`ErrorKind::Truncated`] if the bytes end before a key does, [`ErrorKind::Corrupt`] if
    /// anything follows it, and [`ErrorKind::Capacity`], with [`Error::needed`], if `key` is too
    /// small.
    pub fn decode(&self, encoded: &[u8], key: &mut [u8]) -> Result<usize> {
        check_room(coder::decode(&self.dictionary, encoded, key)?, key)
    }

    /// Encodes each key `bytes[offsets[i]..offsets[i + 1]]` to
    /// `out[out_offsets[i]..out_offsets[i + 1]]`, from the start of `out` and without gaps, and
    /// returns the total size.
    ///
    /// # Errors
    /// [`ErrorKind::Argument`] if the offsets decrease, pass the end of `bytes`, or are not as many
    /// as `out_offsets`; [`ErrorKind::Capacity`], with [`Error::needed`] for the whole batch.
    pub fn encode_batch(
        &self,
        bytes: &[u8],
        offsets: &[usize],
        out: &mut [u8],
        out_offsets: &mut [usize],
    ) -> Result<usize> {
        batch(bytes, offsets, out, out_offsets, |key, room| {
            Ok(coder::encode(&self.dictionary, key, room))
        })
    }

    /// The reverse of [`Keys::encode_batch`], with its arguments.
    ///
    /// # Errors
    /// Those of [`Keys::encode_batch`] and of [`Keys::decode`].
    pub fn decode_batch(
        &self,
        bytes: &[u8],
        offsets: &[usize],
        out: &mut [u8],
        out_offsets: &mut [usize],
    ) -> Result<usize> {
        batch(bytes, offsets, out, out_offsets, |encoded, room| {
            coder::decode(&self.dictionary, encoded, room)
        })
    }

    /// The bounds of a range scan: a key starts with `prefix` exactly when
    /// `lower <= encoded < upper`. There is no upper bound if the prefix is empty or all `0xFF`.
    /// Both bounds are encoded keys, of at most `encode_bound(prefix.len())` bytes.
    pub fn prefix_bounds(&self, prefix: &[u8]) -> Result<(Vec<u8>, Option<Vec<u8>>)> {
        let lower = self.encoded(prefix)?;
        let Some(raised) = prefix.iter().rposition(|&byte| byte != u8::MAX) else {
            return Ok((lower, None));
        };
        let mut successor = memory::copied(&prefix[..=raised])?;
        successor[raised] += 1;
        Ok((lower, Some(self.encoded(&successor)?)))
    }

    fn encoded(&self, key: &[u8]) -> Result<Vec<u8>> {
        let mut out = memory::filled(0, self.encode_bound(key.len()))?;
        let size = self.encode(key, &mut out)?;
        out.truncate(size);
        Ok(out)
    }
}

impl fmt::Debug for Keys {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Keys").field("memory", &self.memory()).finish_non_exhaustive()
    }
}

/// Gives `size` if `out` had room for that much, and else an error that asks for it.
#[inline]
fn check_room(size: usize, out: &[u8]) -> Result<usize> {
    if size <= out.len() { Ok(size) } else { Err(Error::capacity(size)) }
}

/// Runs `convert`, which writes what fits and returns the whole size, over each key of a batch.
#[inline]
fn batch(
    bytes: &[u8],
    offsets: &[usize],
    out: &mut [u8],
    out_offsets: &mut [usize],
    convert: impl Fn(&[u8], &mut [u8]) -> Result<usize>,
) -> Result<usize> {
    if out_offsets.len() != offsets.len() {
        let text = "there are {} offsets, but {} output offsets";
        return Err(Error::new(ErrorKind::Argument, text)
            .with(offsets.len())
            .with(out_offsets.len()));
    }
    let keys = split_batch(bytes, offsets)?;
    let Some((start, ends)) = out_offsets.split_first_mut() else { return Ok(0) };
    *start = 0;
    let mut size = 0usize;
    for (key, end) in keys.zip(ends) {
        size = size.saturating_add(convert(key, out.get_mut(size..).unwrap_or_default())?);
        *end = size;
    }
    check_room(size, out)
}

/// The keys `bytes[offsets[i]..offsets[i + 1]]`, once all the offsets are found good.
pub(crate) fn split_batch<'a>(
    bytes: &'a [u8],
    offsets: &'a [usize],
) -> Result<impl Iterator<Item = &'a [u8]> + Clone> {
    if let Some(index) = offsets.windows(2).position(|pair| pair[0] > pair[1]) {
        let text = "offset {} is less than the one before it";
        return Err(Error::new(ErrorKind::Argument, text).with(index + 1));
    }
    if let Some(&last) = offsets.last().filter(|&&last| last > bytes.len()) {
        let text = "the last offset is {}, but there are only {} bytes";
        return Err(Error::new(ErrorKind::Argument, text).with(last).with(bytes.len()));
    }
    Ok(offsets.windows(2).map(|pair| &bytes[pair[0]..pair[1]]))
}
