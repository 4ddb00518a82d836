//! The decoder keeps within the memory that it is allowed, and failed allocations are errors.

use fastrand::Rng;
use prefixcode::{AdaptiveDecoder, AdaptiveEncoder, ErrorKind, Options};

use crate::allocator::{Rule, watch};
use crate::{SMALL, encode, mixed_ids};

#[test]
fn the_decoder_never_holds_more_than_its_limit_and_counts_every_byte() {
    let ids: Vec<u32> = (0..300_000).collect();
    let mut decoded = vec![0; ids.len()];
    for limit in [None, Some(106_496), Some(114_687), Some(114_688), Some(9_000_000)] {
        let options = limit.map_or(Options::new(), |bytes| Options::new().adaptive_memory(bytes));
        let stream = encode(&[&ids], &options);
        let (decoder, account) = watch(Rule::Anything, || {
            let mut decoder = Box::new(AdaptiveDecoder::new(&options).unwrap());
            decoder.decode(&stream, &mut decoded).unwrap();
            decoder
        });
        assert!(decoder.is_finished() && decoded == ids);
        assert_eq!([account.held, account.peak], [decoder.memory() as isize; 2]);
        let limit = limit.unwrap_or(2_600_000) as usize;
        assert!((limit / 2..=limit).contains(&decoder.memory()), "{} of {limit}", decoder.memory());
    }
}

#[test]
fn a_stream_that_needs_too_much_is_refused_before_anything_is_allocated() {
    let mut decoder = AdaptiveDecoder::new(&Options::new()).unwrap();
    let (outcome, account) = watch(Rule::Anything, || decoder.decode(b"\xC5PFV\x01\x13", &mut []));
    assert_eq!((outcome.unwrap_err().kind(), account.requests), (ErrorKind::Limit, 0));

    let too_little = Options::new().adaptive_memory(106_495);
    let errors = [AdaptiveEncoder::new(&too_little).err(), AdaptiveDecoder::new(&too_little).err()];
    for error in errors.map(Option::unwrap) {
        assert!(error.kind() == ErrorKind::Argument && error.to_string().contains("106496"));
    }
}

#[test]
fn the_encoder_allocates_only_when_it_is_made() {
    let make = || AdaptiveEncoder::new(&SMALL);
    let (encoder, whole) = watch(Rule::Anything, make);
    for request in 0..whole.requests {
        let (outcome, account) = watch(Rule::FailOnly(request), make);
        assert_eq!((outcome.err().unwrap().kind(), account.held), (ErrorKind::Memory, 0));
    }
    let (ids, mut stream) = (mixed_ids(&mut Rng::with_seed(10), 20_000), vec![0; 200_000]);
    let mut encoder = encoder.unwrap();
    let (done, account) = watch(Rule::FailFrom(0), || encoder.encode(&ids, &mut stream));
    assert_eq!((done.unwrap().consumed, account.requests), (ids.len(), 0));
}

#[test]
fn the_decoder_goes_on_after_a_failed_allocation() {
    let (stream, mut ids) = (encode(&[&[7, 8, 7]], &SMALL), [0; 3]);
    for request in 0.. {
        let mut decoder = AdaptiveDecoder::new(&SMALL).unwrap();
        let (outcome, account) =
            watch(Rule::FailOnly(request), || decoder.decode(&stream, &mut ids));
        let Err(error) = outcome else { return assert!(request > 0 && account.refusals == 0) };
        assert_eq!((error.kind(), account.held), (ErrorKind::Memory, 0));
        ids.fill(0);
        decoder.decode(&stream[decoder.progress().consumed..], &mut ids).unwrap();
        assert!(decoder.is_finished() && ids == [7, 8, 7]);
    }
}
