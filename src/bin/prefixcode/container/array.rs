//! Blocks that are each one compressed array of the library's, and so hold their own codes.
//!
//! Integers are compressed in their own type. Characters become their code points, and words their
//! ids in the file's vocabulary.

use anyhow::{Context, Result, ensure};
use prefixcode::{CompressedInfo, Element};

use super::block::{EncodedBlock, TextJoiner, bytes_of, most_symbols};
use crate::symbols::{Block, Integer, Kind, TextIndex, Vocabulary};

/// The most original bytes that the format allows in one array.
pub(super) const LARGEST_ARRAY_BLOCK: usize = 1 << 24;

/// How many bytes of the input go into one array. The library stores a dictionary of values for
/// each array. So a kind that may have a large alphabet gets long blocks, which spread that cost
/// over more values. Other kinds get short blocks, which suit threads better and take less memory.
pub fn array_block_size(kind: Kind) -> usize {
    match (kind, kind.width()) {
        (Kind::Words, _) | (_, 4 | 8) => LARGEST_ARRAY_BLOCK,
        (Kind::Chars, _) | (_, 2) => 1 << 22,
        _ => 1 << 20,
    }
}

/// Declares [`Array`] with one variant for each `Variant(type, width, is_signed)`.
macro_rules! arrays {
    ($($variant:ident($element:ty, $width:literal, $is_signed:literal)),*) => {
        /// The values of one block, in the type that the library compresses them as.
        #[derive(Clone, PartialEq)]
        pub enum Array {
            $($variant(Vec<$element>)),*
        }

        impl Array {
            fn of_integers(integer: Integer, bytes: &[u8]) -> Self {
                match (integer.width, integer.is_signed) {
                    $(($width, $is_signed) => {
                        let chunks = bytes.as_chunks().0.iter().copied();
                        Self::$variant(match integer.is_big_endian {
                            false => chunks.map(<$element>::from_le_bytes).collect(),
                            true => chunks.map(<$element>::from_be_bytes).collect(),
                        })
                    })*
                    _ => unreachable!("an integer has 1, 2, 4 or 8 bytes"),
                }
            }

            fn into_bytes(self, is_big_endian: bool) -> Vec<u8> {
                match self {
                    $(Self::$variant(values) => {
                        let chunks: Vec<[u8; $width]> = match is_big_endian {
                            false => values.into_iter().map(<$element>::to_le_bytes).collect(),
                            true => values.into_iter().map(<$element>::to_be_bytes).collect(),
                        };
                        chunks.into_flattened()
                    })*
                }
            }

            pub fn len(&self) -> usize {
                match self {
                    $(Self::$variant(values) => values.len()),*
                }
            }

            pub fn compress(&self) -> prefixcode::Result<Vec<u8>> {
                match self {
                    $(Self::$variant(values) => prefixcode::compress(values)),*
                }
            }

            /// The values in `compressed`, which must have this array's type, and of which there
            /// may be no more than `most`.
            pub fn decompress_alike(&self, compressed: &[u8], most: usize) -> Result<Self> {
                match self {
                    $(Self::$variant(_) => decompress(compressed, most).map(Self::$variant)),*
                }
            }
        }
    };
}

arrays! {
    U8(u8, 1, false), U16(u16, 2, false), U32(u32, 4, false), U64(u64, 8, false),
    I8(i8, 1, true), I16(i16, 2, true), I32(i32, 4, true), I64(i64, 8, true)
}

/// The values in `compressed`. More than `most` are refused before room is made for them.
pub(super) fn decompress<T: Element>(compressed: &[u8], most: usize) -> Result<Vec<T>> {
    let count = CompressedInfo::read(compressed)?.count;
    ensure!(count <= most as u64, "an array claims {count} values");
    Ok(prefixcode::decompress(compressed)?)
}

/// Turns blocks into arrays, on any thread.
pub struct ArrayEncoder<'a> {
    kind: Kind,
    /// The file's vocabulary and its index, if the kind is words.
    words: Option<(&'a Vocabulary, TextIndex)>,
}

impl<'a> ArrayEncoder<'a> {
    /// The `vocabulary` is needed for words, and ignored for other kinds.
    pub fn new(kind: Kind, vocabulary: Option<&'a Vocabulary>) -> Self {
        let words = vocabulary.filter(|_| kind == Kind::Words);
        Self { kind, words: words.map(|vocabulary| (vocabulary, TextIndex::of_all(vocabulary))) }
    }

    pub fn array(&self, bytes: &[u8]) -> Result<Array> {
        Ok(match self.kind {
            Kind::Bytes => Array::U8(bytes.to_vec()),
            Kind::Integers(integer) => Array::of_integers(integer, bytes),
            Kind::Chars => Array::U32(self.kind.numbers(bytes)),
            Kind::Words => {
                let (vocabulary, index) = self.words.as_ref().context("words need a vocabulary")?;
                let mut is_known = true;
                let ids = index.ids(vocabulary, self.kind, bytes, |_, _| is_known = false);
                ensure!(is_known, "changed while it was being read");
                Array::U32(ids)
            }
        })
    }

    pub fn encode(&self, block: &Block) -> Result<EncodedBlock> {
        EncodedBlock::new(block, |payload| {
            payload.extend(self.array(&block.bytes)?.compress()?);
            Ok(0)
        })
    }
}

/// The `size` original bytes of a block that holds the array `compressed`.
pub(super) fn decode(
    kind: Kind,
    vocabulary: Option<&Vocabulary>,
    compressed: &[u8],
    size: usize,
) -> Result<Vec<u8>> {
    let most = most_symbols(kind, size);
    match (kind, vocabulary) {
        (Kind::Bytes, _) => decompress(compressed, most),
        (Kind::Integers(integer), _) => {
            // The empty array only selects the type to decompress.
            let array = Array::of_integers(integer, &[]).decompress_alike(compressed, most)?;
            Ok(array.into_bytes(integer.is_big_endian))
        }
        (_, None) => bytes_of(kind, &decompress(compressed, most)?),
        (_, Some(vocabulary)) => {
            let mut joiner = TextJoiner::new(kind, size);
            joiner.add_ids(vocabulary, &decompress(compressed, most)?)?;
            Ok(joiner.bytes)
        }
    }
}
