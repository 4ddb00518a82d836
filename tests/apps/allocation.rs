//! Failed allocations are errors, `memory` tells the truth, and building stays within its bound.

use fastrand::Rng;
use prefixcode::{ErrorKind, Keys, Options, Sequence};

use crate::allocator::{Rule, watch};
use crate::envelope::{body, number, seal};
use crate::failures::check_failures;
use crate::keys::words;
use crate::sequences::skewed;

#[test]
fn keys_report_every_failed_allocation() {
    let build = || Keys::build(["aaaa"; 40], Keys::DEFAULT_MEMORY);
    let keys = build().unwrap();
    let stored = keys.serialize().unwrap();
    check_failures("build", build);
    check_failures("serialize", || keys.serialize());
    check_failures("deserialize", || Keys::deserialize(&stored, &Options::new()));
    check_failures("prefix_bounds", || keys.prefix_bounds(b"ab"));
}

#[test]
fn sequences_report_every_failed_allocation() {
    for bits in [5, 31] {
        let elements = skewed(&mut Rng::with_seed(1), 300, bits);
        let sequence = Sequence::build(&elements).unwrap();
        let stored = sequence.serialize().unwrap();
        check_failures("build", || Sequence::build(&elements));
        check_failures("serialize", || sequence.serialize());
        check_failures("deserialize", || Sequence::deserialize(&stored, &Options::new()));
        check_failures("counts", || sequence.counts(0..300));
        check_failures("most_frequent", || sequence.most_frequent(0..300, 20));
    }
}

#[test]
fn memory_is_what_the_allocator_holds() {
    let mut random = Rng::with_seed(2);
    let sample = words(&mut random, 200);
    let (keys, account) = watch(Rule::Anything, || Box::new(Keys::build(&sample, 50_000).unwrap()));
    assert_eq!(keys.memory() as isize, account.held);

    let elements = skewed(&mut random, 500_000, 15);
    for spread in [1, 100_000] {
        let elements: Vec<u32> = elements.iter().map(|id| id * spread).collect();
        let (sequence, account) =
            watch(Rule::Anything, || Box::new(Sequence::build(&elements).unwrap()));
        assert_eq!(sequence.memory() as isize, account.held);
        assert!(account.peak as usize <= 2 * size_of_val(&elements[..]), "{}", account.peak);
    }
}

#[test]
fn building_a_sequence_takes_no_more_for_large_ids() {
    const LEN: u32 = 1 << 21;
    let peak = |stride: u32| {
        let elements: Vec<u32> = (0..LEN).map(|at| at % 256 * stride).collect();
        watch(Rule::Anything, || Sequence::build(&elements).unwrap()).1.peak
    };
    let with_small_ids = peak(1);
    // The ids reach just under half the length, and then all of 32 bits.
    for stride in [LEN / 512, 1 << 24] {
        assert!(peak(stride) < with_small_ids + with_small_ids / 20, "stride {stride}");
    }
}

#[test]
fn huge_claims_are_refused_under_a_memory_cap() {
    let stored = Sequence::build(&[0, 1, 2, 3]).unwrap().serialize().unwrap();
    let [_, code @ .., _, high, low] = body(&stored) else { panic!() };
    for (len, digit_count) in [(1 << 36, 4), (4, 1 << 36), (1 << 36, 1 << 36)] {
        let forged = [&number(len), code, &number(digit_count), &[*high, *low]].concat();
        let forged = seal(b"\xC5PFS", &forged);
        let (result, _) =
            watch(Rule::Cap(64 << 10), || Sequence::deserialize(&forged, &Options::new()));
        assert_eq!(result.unwrap_err().kind(), ErrorKind::Corrupt);
    }
}
