//! Codes words by the *bin* that their magnitude falls in, and their place within that bin.
//!
//! A [`Mapping`] first turns the words into magnitudes, most of which are small. Each magnitude is
//! then rounded down like a floating-point number with a few bits of mantissa. The rounded number
//! fits in a byte, its *token*, and the tokens are coded as a stream. The bits that rounding
//! dropped are close to noise, and are stored raw.
//!
//! With a mantissa of 2 bits, the magnitudes 0 to 7 are their own tokens, token 8 stands for 8 and
//! 9, and token 12 for 16 to 19. So 18 is the token 12 and the extra bits `10`.

use super::extra_bits::{self, Binning};
use crate::bits::cpu::dispatch;
use crate::compress::arena::Arena;
use crate::compress::bytes;
use crate::compress::kernel::cast::{cast, cast_mut};
use crate::compress::output::{Output, SLACK};
use crate::compress::word::Word;
use crate::error::Result;
use crate::stored::envelope::{BodyReader, corrupt};

/// In a larger dictionary nearly every group has a high rank, so sorting groups gains next to
/// nothing.
const LEAST_RANKS_FOR_NO_GROUPS: u32 = 4096;

/// How many ranks are looked up before they are turned into tokens.
const RANKS_AT_ONCE: usize = 2048;

/// How words become magnitudes. Each holds its *origin*, of which only the low bits count.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::compress) enum Mapping {
    /// The word less the origin, for counts and gaps.
    Offset(u64),
    /// The word less the origin, folded, for errors on both sides of a centre.
    Centred(u64),
    /// The word less the one before it, for sorted values. The origin comes before the first.
    Rises(u64),
    /// The same difference, folded, for smooth signals and for runs.
    Changes(u64),
}

impl Mapping {
    /// The magnitude of `word`, which follows `previous`.
    #[inline(always)]
    pub(super) fn magnitude<N: Word>(self, previous: N, word: N) -> N {
        match self {
            Self::Offset(origin) => word.minus(N::from_low_bits(origin)),
            Self::Centred(origin) => word.minus(N::from_low_bits(origin)).fold(),
            Self::Rises(_) => word.minus(previous),
            Self::Changes(_) => word.minus(previous).fold(),
        }
    }

    /// The mapping's number in the format, and its origin.
    fn parts(self) -> (u8, u64) {
        match self {
            Self::Offset(origin) => (0, origin),
            Self::Centred(origin) => (1, origin),
            Self::Rises(origin) => (2, origin),
            Self::Changes(origin) => (3, origin),
        }
    }

    /// Sets the `magnitudes` of `words`.
    fn apply<N: Word>(self, words: &[N], magnitudes: &mut [N]) {
        let origin = self.parts().1;
        magnitudes[0] = self.magnitude(N::from_low_bits(origin), words[0]);
        // Each arm names its mapping, so that it is compiled into a loop of its own.
        dispatch!(|_cpu| match self {
            Self::Offset(_) => Self::Offset(origin).apply_after_first(words, magnitudes),
            Self::Centred(_) => Self::Centred(origin).apply_after_first(words, magnitudes),
            Self::Rises(_) => Self::Rises(origin).apply_after_first(words, magnitudes),
            Self::Changes(_) => Self::Changes(origin).apply_after_first(words, magnitudes),
        });
    }

    #[inline(always)]
    fn apply_after_first<N: Word>(self, words: &[N], magnitudes: &mut [N]) {
        for ((magnitude, &word), &previous) in
            magnitudes[1..].iter_mut().zip(&words[1..]).zip(words)
        {
            *magnitude = self.magnitude(previous, word);
        }
    }

    /// Turns magnitudes back into words, in place.
    fn undo<N: Word>(self, words: &mut [N]) {
        let origin = N::from_low_bits(self.parts().1);
        let add_up = |previous: N, word: &mut N, step: N| {
            *word = previous.plus(step);
            *word
        };
        dispatch!(|_cpu| match self {
            Self::Offset(0) => {}
            Self::Offset(_) => words.iter_mut().for_each(|word| *word = origin.plus(*word)),
            Self::Centred(_) =>
                words.iter_mut().for_each(|word| *word = origin.plus(word.unfold())),
            Self::Rises(_) =>
                _ = words.iter_mut().fold(origin, |last, word| add_up(last, word, *word)),
            Self::Changes(_) => {
                words.iter_mut().for_each(|word| *word = word.unfold());
                words.iter_mut().fold(origin, |last, word| add_up(last, word, *word));
            }
        });
    }
}

pub(super) fn encode<N: Word>(
    words: &[N],
    mapping: Mapping,
    out: &mut Output,
    arena: &mut Arena,
) -> Result<()> {
    if mapping == Mapping::Offset(0) {
        return encode_magnitudes(words, mapping, out, arena);
    }
    let (magnitudes, arena) = &mut arena.take(words.len())?;
    mapping.apply(words, magnitudes);
    encode_magnitudes(magnitudes, mapping, out, arena)
}

/// As [`encode`], for the ranks of `count` values in a dictionary, none above `largest`.
/// `find_ranks` sets the ranks of the values from a given position on.
pub(super) fn encode_ranks(
    count: usize,
    largest: u32,
    find_ranks: impl Fn(usize, &mut [u32]),
    out: &mut Output,
    arena: &mut Arena,
) -> Result<()> {
    let binning = Binning::up_to(largest.into());
    let (tokens, arena) = &mut arena.take::<u8>(count)?;
    let (buffer, arena) = &mut arena.take::<u8>(3 * count + SLACK)?;
    // The ranks are made a few at a time, so that they leave the cache to the dictionary. Their
    // extra bits follow all the tokens, and so they wait in a buffer. A rank has fewer than 24 of
    // them.
    let (mut ranks, mut extras) = ([0; RANKS_AT_ONCE], Output::new(buffer));
    extras.bits(|bits| {
        for (index, tokens) in tokens.chunks_mut(RANKS_AT_ONCE).enumerate() {
            let ranks = &mut ranks[..tokens.len()];
            find_ranks(index * RANKS_AT_ONCE, ranks);
            binning.tokenize(ranks, largest.into(), tokens);
            extra_bits::write(binning, ranks, tokens, bits);
        }
    });
    let extra_bytes = extras.size;

    write_settings::<u32>(Mapping::Offset(0), binning, out);
    if largest < LEAST_RANKS_FOR_NO_GROUPS {
        bytes::encode_magnitudes(tokens, out, arena)?;
    } else {
        bytes::encode(tokens, out, arena)?;
    }
    out.bytes(&buffer[..extra_bytes]);
    Ok(())
}

fn write_settings<N: Word>(mapping: Mapping, binning: Binning, out: &mut Output) {
    let (number, origin) = mapping.parts();
    out.byte(number << 3 | binning.mantissa_bits as u8);
    out.varint(N::from_low_bits(origin).fold().to_u64());
}

fn encode_magnitudes<N: Word>(
    magnitudes: &[N],
    mapping: Mapping,
    out: &mut Output,
    arena: &mut Arena,
) -> Result<()> {
    let largest = match size_of::<N>() {
        1 => 255,
        _ => dispatch!(|_cpu| magnitudes.iter().fold(N::default(), |most, &own| most.max(own)))
            .to_u64(),
    };
    let binning = Binning::up_to(largest);
    write_settings::<N>(mapping, binning, out);
    if size_of::<N>() == 1 {
        return bytes::encode_magnitudes(cast(magnitudes), out, arena);
    }
    let (tokens, arena) = &mut arena.take(magnitudes.len())?;
    binning.tokenize(magnitudes, largest, tokens);
    bytes::encode_magnitudes(tokens, out, arena)?;
    if binning.extra_bits(binning.token(largest)) > 0 {
        out.bits(|bits| extra_bits::write(binning, magnitudes, tokens, bits));
    }
    Ok(())
}

pub(super) fn decode<N: Word>(
    reader: &mut BodyReader,
    words: &mut [N],
    arena: &mut Arena,
) -> Result<()> {
    let settings = reader.byte()?;
    let origin = N::from_low_bits(reader.varint()?).unfold().to_u64();
    let binning = Binning { mantissa_bits: u32::from(settings & 7) };
    let mapping = match settings >> 3 {
        0 => Mapping::Offset(origin),
        1 => Mapping::Centred(origin),
        2 => Mapping::Rises(origin),
        3 => Mapping::Changes(origin),
        number => return Err(corrupt("a block has the unknown mapping {}").with(number)),
    };
    if size_of::<N>() == 1 && binning == Binning::EXACT {
        bytes::decode(reader, cast_mut(words), arena)?;
    } else {
        let (tokens, arena) = &mut arena.take(words.len())?;
        bytes::decode(reader, tokens, arena)?;
        extra_bits::read(binning, tokens, reader, words)?;
    }
    mapping.undo(words);
    Ok(())
}
