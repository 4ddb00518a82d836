//! Codes over letters, built or forged: every codeword decodes, and what decodes encodes again.
#![no_main]

use arbitrary::{Result, Unstructured};
use prefixcode::{ErrorKind, LetterCode, Options};
use prefixcode_fuzz::{body, choose_kernel, mutate, seal};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let _ = run(Unstructured::new(data));
});

fn run(mut input: Unstructured<'_>) -> Result<()> {
    choose_kernel(input.arbitrary()?);
    // Dear letters make the search slow, so built codes have cheap ones. Forged codes have any.
    let costs = (0..input.int_in_range(2..=6)?).map(|_| input.int_in_range(1..=4));
    let costs = costs.collect::<Result<Vec<u32>>>()?;
    let count = input.int_in_range(0..=24)?;
    let seeds = input.bytes(count.min(input.len()))?;
    let weights: Vec<u64> = seeds.iter().map(|seed| u64::from(seed & 3) << (seed >> 2)).collect();
    let built = LetterCode::build(&weights, &costs, &Options::new()).unwrap();
    assert_eq!(built.used(), weights.iter().filter(|&&weight| weight > 0).count());

    let stored = built.serialize().unwrap();
    let mut forged = body(&stored).to_vec();
    mutate(&mut input, &mut forged)?;
    let forged = seal(&LetterCode::MAGIC, &forged);
    let letters = input.take_rest();
    check(&built, letters);
    for stored_code in [&forged, &seal(&LetterCode::MAGIC, letters)] {
        match LetterCode::deserialize(stored_code, &Options::new()) {
            Ok(loaded) => check(&loaded, letters),
            Err(error) => assert!(error.kind() == ErrorKind::Corrupt && *stored_code != stored),
        }
    }
    Ok(())
}

fn check(code: &LetterCode, letters: &[u8]) {
    let used: Vec<u32> = (0..code.alphabet() as u32).filter(|&id| code.cost(id).is_ok()).collect();
    assert_eq!(used.len(), code.used());
    let words: Vec<Vec<u8>> = used.iter().map(|&symbol| code.codeword(symbol).unwrap()).collect();
    for (&symbol, word) in used.iter().zip(&words) {
        let costs = word.iter().map(|&letter| u64::from(code.costs()[usize::from(letter)]));
        assert_eq!(code.cost(symbol), Ok(costs.sum()));
    }
    let mut symbols = vec![0; used.len()];
    code.decode(&words.concat(), &mut symbols).unwrap();
    assert_eq!(symbols, used);

    // One value in a few is no letter.
    let bound = code.costs().len() + 1;
    let letters: Vec<u8> = letters.iter().map(|&byte| (usize::from(byte) % bound) as u8).collect();
    let (mut symbols, mut again) = (vec![0; letters.len()], vec![0; letters.len()]);
    let (done, outcome) = code.decode_prefix(&letters, &mut symbols);
    assert_eq!(outcome.is_ok(), done.consumed == letters.len());
    assert_eq!(code.encode(&symbols[..done.produced], &mut again), Ok(done.consumed));
    assert_eq!(again[..done.consumed], letters[..done.consumed]);
    assert!(!words.iter().any(|word| letters[done.consumed..].starts_with(word)));
}
