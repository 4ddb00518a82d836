//! Failed allocations are errors, `memory` tells the truth, and a large code is compact.

use prefixcode::{ErrorKind, LetterCode, Options};

use crate::allocator::{Rule, watch};
use crate::build;

#[test]
fn every_failed_allocation_is_reported_and_leaks_nothing() {
    // These are spread so far that they need more than one stage of trees.
    let weights: Vec<u64> = (0..36).map(|symbol| (1 << symbol) - 1).collect();
    for costs in [&[1, 1][..], &[1, 1, 2]] {
        let work = || {
            let stored = LetterCode::build(&weights, costs, &Options::new())?.serialize()?;
            LetterCode::deserialize(&stored, &Options::new())?.codeword(1).map(drop)
        };
        let (outcome, whole) = watch(Rule::Anything, work);
        assert!(outcome.is_ok() && whole.requests > 0);
        for request in 0..whole.requests {
            let (outcome, account) = watch(Rule::FailOnly(request), work);
            assert_eq!((outcome.unwrap_err().kind(), account.held), (ErrorKind::Memory, 0));
        }
    }
}

#[test]
fn a_large_code_takes_at_most_five_bits_a_symbol_and_codes_without_allocating() {
    const COUNT: u64 = 200_000;
    let weights: Vec<u64> = (0..COUNT).map(|symbol| COUNT / (1 + symbol * 7919 % COUNT)).collect();
    let text: Vec<u32> = (0..5000).collect();
    let (mut letters, mut decoded) = (vec![0; 200_000], vec![0; text.len()]);
    for costs in [&[1, 2][..], &[2, 3, 4, 6], &[1; 256]] {
        let (code, account) = watch(Rule::Anything, || Box::new(build(&weights, costs)));
        assert_eq!(code.memory() as isize, account.held);
        assert!(8 * code.memory() as u64 <= 5 * COUNT, "{costs:?}: {}", code.memory());
        let (outcome, _) = watch(Rule::FailFrom(0), || {
            let size = code.encode(&text, &mut letters)?;
            code.decode(&letters[..size], &mut decoded)
        });
        assert!(outcome.is_ok() && decoded == text);
    }
}
