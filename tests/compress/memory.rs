//! Working memory: how much there is, and what happens without it.

use prefixcode::{
    ErrorKind, compress, compress_bound, compress_into, decompress, decompress_into,
    decompress_range,
};

use crate::allocator::{Rule, watch};
use crate::data::{BLOCK, array};
use crate::document::crc;

#[test]
fn a_short_block_of_text_allocates_nothing() {
    let (text, mut back) = (array::<u8>("text", 4096), [0u8; 4096]);
    let mut out = vec![0; compress_bound::<u8>(text.len())];
    let (_, account) = watch(Rule::Anything, || {
        let size = compress_into(&text, &mut out).unwrap();
        decompress_into(&out[..size], &mut back).unwrap();
    });
    assert_eq!((account.requests, &back[..]), (0, &text[..]));
}

#[test]
fn ten_times_the_values_take_no_more_working_memory() {
    for kind in ["errors", "gaps", "ids", "noise"] {
        let [small, large] = [2, 20].map(|blocks| {
            let mut values = array::<u32>(kind, blocks * BLOCK);
            let mut out = vec![0; compress_bound::<u32>(values.len())];
            let (size, writing) =
                watch(Rule::Anything, || compress_into(&values, &mut out).unwrap());
            let (_, reading) =
                watch(Rule::Anything, || decompress_into(&out[..size], &mut values).unwrap());
            [writing.peak, reading.peak]
        });
        for (small, large) in small.into_iter().zip(large) {
            assert!(
                large <= small + small / 4 + 30_000 && large < 2 << 20,
                "{kind}: {small} to {large}"
            );
        }
    }
}

#[test]
fn each_allocation_may_fail() {
    for kind in ["patchy", "sparse", "ids", "bfloat16"] {
        let values = array::<u32>(kind, 40_000);
        let there_and_back = || decompress::<u32>(&compress(&values)?);
        for request in 0..watch(Rule::Anything, there_and_back).1.requests {
            let (result, account) = watch(Rule::FailOnly(request), there_and_back);
            assert_eq!((result.unwrap_err().kind(), account.held), (ErrorKind::Memory, 0));
        }
    }
}

#[test]
fn a_forged_count_buys_no_memory() {
    // This header claims 2^40 bytes in an array of 64.
    let mut forged = vec![0xC5, b'A', 0x10, 0x80, 0x80, 0x80, 0x80, 0x80, 0x20, 64, 0, 0, 0, 0, 0];
    forged.extend(&crc(0, &forged).to_le_bytes()[..2]);
    forged.resize(64, 0);
    let error = watch(Rule::Cap(0), || decompress::<u8>(&forged)).0.unwrap_err();
    assert_eq!(
        error.to_string(),
        "a compressed array of 64 bytes cannot hold 1099511627776 values"
    );

    // This one has 2^16 values of 32 bits, a dictionary that claims as many, and a block of ranks.
    let mut forged = vec![0xC5, b'A', 0x1A, 0x80, 0x80, 4];
    let seed = crc(0, &forged);
    forged.extend([35, 0, 0]);
    forged.extend(&crc(0, &forged).to_le_bytes()[..2]);
    forged.extend([24, 0, 0]);
    for (number, body) in (0..).zip([&[0x80, 0x80, 4, 1, 0, 0][..], &[4, 7, 0, 1, 0, 0, 0]]) {
        forged.extend([body, &crc(seed ^ number, body).to_le_bytes()].concat());
    }
    let error =
        watch(Rule::Cap(4 << 16), || decompress_range(&forged, 0, &mut [0u32])).0.unwrap_err();
    assert_eq!(error.to_string(), "a dictionary of the compressed array claims 65536 entries");
}
