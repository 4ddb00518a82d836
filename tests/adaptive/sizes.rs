//! How small the streams are, against the entropy of sources whose entropy is known.

use fastrand::Rng;
use prefixcode::Options;

use crate::{SMALL, decode, encode};

fn bits_a_symbol(ids: &[u32], options: &Options) -> f64 {
    let stream = encode(&[ids], options);
    assert!(decode(&stream, options).unwrap() == ids);
    8.0 * stream.len() as f64 / ids.len() as f64
}

/// Draws ids below `alphabet` by Zipf's law, in no order of frequency. Also gives their entropy.
fn zipf(random: &mut Rng, alphabet: u32, count: usize) -> (Vec<u32>, f64) {
    let mut counts = vec![0.0; alphabet as usize];
    let draw = |_| {
        let rank = f64::from(alphabet).powf(random.f64()) as u32 % alphabet;
        counts[rank as usize] += 1.0;
        rank * 7919 % alphabet
    };
    let ids = (0..count).map(draw).collect();
    let shares = counts.iter().filter(|&&times| times > 0.0).map(|times| times / count as f64);
    (ids, shares.map(|share: f64| -share * share.log2()).sum())
}

#[test]
fn independent_ids_come_close_to_their_entropy_and_more_memory_helps() {
    let (ids, entropy) = zipf(&mut Rng::with_seed(6), 20_000, 600_000);
    let (roomy, cramped) = (bits_a_symbol(&ids, &Options::new()), bits_a_symbol(&ids, &SMALL));
    assert!(entropy < roomy && roomy < 1.04 * entropy, "{roomy} for {entropy}");
    assert!(roomy + 0.2 < cramped, "{roomy} and {cramped}");
}

/// One static code for both halves would spend a bit a symbol on saying which half it is from.
#[test]
fn a_change_of_vocabulary_costs_less_than_under_a_static_code() {
    let (first, _) = zipf(&mut Rng::with_seed(7), 500, 100_000);
    let second = first.iter().map(|id| id + 1000);
    let both: Vec<u32> = first.iter().copied().chain(second).collect();
    let (alone, changed) = (bits_a_symbol(&first, &SMALL), bits_a_symbol(&both, &SMALL));
    assert!(changed < alone + 1.0, "{changed} for {alone}");
}

#[test]
fn extreme_inputs_cost_what_they_must() {
    let random = &mut Rng::with_seed(8);
    let phrase: Vec<u32> = (0..50).map(|_| random.u32(..)).collect();
    let cases: [(&str, Vec<u32>, f64); 4] = [
        ("one id", vec![77; 100_000], 1.01),
        ("a count", (0..100_000).collect(), 2.01),
        ("noise", (0..100_000).map(|_| random.u32(..)).collect(), 32.1),
        ("a phrase", phrase.repeat(2000), 6.5),
    ];
    for (name, ids, most) in cases {
        let bits = bits_a_symbol(&ids, &Options::new());
        assert!(bits < most, "{name}: {bits}");
    }
}

/// The encoder's map has no chains to lengthen, so what such ids could harm is the result.
#[test]
fn ids_that_all_collide_in_the_encoder_still_round_trip() {
    // This undoes the hash of src/adaptive/place_map.rs.
    let inverse =
        |odd: u32| (0..31).fold(1u32, |power, _| power.wrapping_mul(power).wrapping_mul(odd));
    let unshift = |value: u32| value ^ value >> 15 ^ value >> 30;
    let (first, second) = (inverse(0x2C1B_3C6D), inverse(0x297A_2D39));
    let unhash = |hash: u32| unshift(unshift(hash).wrapping_mul(second)).wrapping_mul(first);
    let random = &mut Rng::with_seed(9);
    // The low 16 bits pick the bucket and the high 14 the window's entry, which leaves four ids
    // free.
    for (hashes, least, most) in [(4, 1.9, 3.0), (1 << 16, 20.0, 32.5)] {
        let ids: Vec<u32> = (0..50_000).map(|_| unhash(random.u32(..hashes) << 16)).collect();
        let bits = bits_a_symbol(&ids, &Options::new());
        assert!(least < bits && bits < most, "{hashes} ids: {bits}");
    }
}
