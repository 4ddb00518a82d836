//! Input that is cut, damaged or forged.

use prefixcode::{CompressedInfo, ErrorKind, compress, decompress, decompress_range};

use crate::data::{BLOCK, KINDS, Value, array, rng};
use crate::document::{self, crc};

#[test]
fn every_cut_and_every_flipped_bit_is_refused() {
    let two_blocks = [vec![3; BLOCK], array("patchy", 100)].concat();
    for values in [vec![], array::<u32>("errors", 300), array("ids", 400), two_blocks] {
        let mut packed = compress(&values).unwrap();
        for size in 0..packed.len() {
            assert_eq!(
                decompress::<u32>(&packed[..size]).unwrap_err().kind(),
                ErrorKind::Truncated
            );
            assert_eq!(
                CompressedInfo::read(&packed[..size]).unwrap_err().kind(),
                ErrorKind::Truncated
            );
        }
        for bit in 0..8 * packed.len() {
            packed[bit / 8] ^= 1 << (bit % 8);
            let kind = decompress::<u32>(&packed).unwrap_err().kind();
            match bit {
                21..24 => assert_eq!(kind, ErrorKind::Unsupported),
                // An empty array is all header, and a larger count makes a header longer.
                24..32 if values.is_empty() && kind == ErrorKind::Truncated => {}
                _ => assert_eq!(kind, ErrorKind::Corrupt, "bit {bit}"),
            }
            packed[bit / 8] ^= 1 << (bit % 8);
        }
        packed.push(0);
        assert_eq!(decompress::<u32>(&packed).unwrap_err().kind(), ErrorKind::Corrupt);
    }
}

#[test]
fn a_range_reads_only_its_own_blocks_and_their_dictionary() {
    let values = [array::<u32>("ids", 2 * BLOCK), array("errors", BLOCK)].concat();
    let packed = compress(&values).unwrap();
    let parts = document::layout(&packed).unwrap().parts;
    let readable_without = |part: usize| {
        let mut damaged = packed.clone();
        damaged[parts[part].clone()].fill(0);
        [0, 1, 2].map(|block| {
            let mut some = [0u32; 100];
            let result = decompress_range(&damaged, (block * BLOCK + 7) as u64, &mut some);
            result.is_ok() && some == values[block * BLOCK + 7..][..100]
        })
    };
    assert_eq!(readable_without(0), [false, false, true]);
    assert_eq!(readable_without(1), [false, true, true]);
    assert_eq!(readable_without(2), [true, false, true]);
    assert_eq!(readable_without(3), [true, true, false]);
}

#[test]
fn blocks_that_change_places_are_refused() {
    let mut packed = compress(&[[1000u16; BLOCK], [2000; BLOCK]].concat()).unwrap();
    let parts = document::layout(&packed).unwrap().parts;
    packed[parts[0].start..].rotate_left(parts[0].len());
    assert_eq!(decompress::<u16>(&packed).unwrap_err().kind(), ErrorKind::Corrupt);
}

#[test]
fn forged_parts_are_read_as_the_document_says_or_refused() {
    fn run<T: Value>() {
        let (mut random, mut accepted) = (rng(), 0);
        for (kind, count) in KINDS.into_iter().flat_map(|kind| [(kind, 90), (kind, 4200)]) {
            let packed = compress(&array::<T>(kind, count)).unwrap();
            let layout = document::layout(&packed).unwrap();
            for round in 0..60 {
                let (mut forged, number) = (packed.clone(), random.usize(..layout.parts.len()));
                let (body, checksum) =
                    forged[layout.parts[number].clone()].split_last_chunk_mut().unwrap();
                // Most fields are near the start of a part.
                let reach = body.len().min(4 << random.u32(..12));
                body[random.usize(..reach)] ^= 1 << random.u32(..8);
                *checksum = crc(layout.seed ^ number as u32, body).to_le_bytes();

                let result = decompress::<T>(&forged);
                assert!(
                    result.as_ref().err().is_none_or(|error| error.kind() == ErrorKind::Corrupt)
                );
                if let Some(array) =
                    (count < 100 || round < 6).then(|| document::read(&forged)).flatten()
                {
                    assert!(
                        result.unwrap().iter().map(|value| value.bits()).eq(array.values),
                        "{kind}"
                    );
                    accepted += 1;
                }
            }
        }
        assert!(accepted > 100);
    }
    run::<u8>();
    run::<i16>();
    run::<u32>();
    run::<i64>();
}
