//! The library under an allocator that counts, and that fails on request.

mod allocator;
#[allow(dead_code)]
#[path = "../core/document.rs"]
mod document;
mod failures;
#[allow(dead_code)]
#[path = "../core/naive.rs"]
mod naive;
#[allow(dead_code)]
#[path = "../core/random.rs"]
mod random;

use allocator::{Rule, watch};
use document::{seal_code, write_varint};
use failures::check_failures;
use prefixcode::{Code, Codeword, Decoder, Encoder, ErrorKind, Options, Result, Scheme, StreamEnd};
use random::Random;

/// Also checks that the code accounts for every byte that it holds.
fn check_constructor(context: &str, make: impl Fn() -> Result<Code>) -> Code {
    check_failures(context, &make);
    let (code, account) = watch(Rule::Anything, || Box::new(make().unwrap()));
    assert_eq!(code.memory(), account.held as usize, "{context}");
    *code
}

#[test]
fn every_failed_allocation_is_reported_and_every_byte_counted() {
    let random = &mut Random(1);
    let deep: Vec<u64> = (0..60).map(|symbol| 1 << symbol).collect();
    let (mut holes, ids) = (random.skewed(300), random.ids(300));
    holes[..280].iter_mut().step_by(3).for_each(|weight| *weight = 0);
    let mostly_holes = [&[1, 2][..], &[0; 900], &[3]].concat();
    let samples =
        [(&[][..], 64), (&[0, 4], 64), (&holes, 64), (&holes, 8), (&deep, 64), (&mostly_holes, 64)];
    for scheme in Scheme::all() {
        for (index, (weights, limit)) in samples.into_iter().enumerate() {
            let (context, options) =
                (&format!("{scheme} {index}"), &Options::new().max_length(limit));
            let code = check_constructor(context, || Code::build(weights, scheme, options));
            let mut lengths = vec![0; weights.len()];
            code.lengths(&mut lengths).unwrap();
            check_constructor(context, || Code::from_lengths(&lengths, scheme, options));
            check_storing(context, &code);
            check_failures(context, || code.lengths(&mut [0; 1000]));
        }
        let context = &format!("sparse {scheme}");
        let sparse = || Code::build_sparse(&ids, &holes, scheme, &Options::new());
        let code = check_constructor(context, sparse);
        check_storing(context, &code);
        let tree = check_constructor(context, || code.convert(Scheme::Tree));
        check_storing(context, &tree);
        check_constructor(context, || tree.convert(scheme));
    }
    let words = [(3, 2), (0, 0), (1, 4)].map(|(bits, length)| Codeword { bits, length });
    let listed = check_constructor("listed", || Code::from_codewords(&words, &Options::new()));
    check_storing("listed", &listed);
}

fn check_storing(context: &str, code: &Code) {
    check_failures(context, || code.serialize());
    let stored = code.serialize().unwrap();
    check_constructor(context, || Code::deserialize(&stored, &Options::new()));
}

#[test]
fn large_codes_count_every_byte_and_coding_allocates_nothing() {
    let random = &mut Random(2);
    let weights = random.skewed(40_000);
    let text: Vec<u32> = (0..5000).map(|_| random.below(weights.len()) as u32).collect();
    let (mut bytes, mut decoded) = (vec![0; 8 * text.len()], vec![0; text.len()]);
    for scheme in Scheme::all() {
        let build = || Box::new(Code::build(&weights, scheme, &Options::new()).unwrap());
        let (code, account) = watch(Rule::Anything, build);
        assert_eq!(code.memory(), account.held as usize, "{scheme}");
        let (result, account) = watch(Rule::FailFrom(0), || {
            code.encode(&text, &mut bytes)?;
            code.decode(&bytes, &mut decoded)?;
            Encoder::new(&*code).encode(&text, &mut bytes)?;
            Decoder::new(&*code, StreamEnd::Count(4000))?.decode(&bytes, &mut decoded)?;
            code.encode_frame(&text, &mut bytes)?;
            code.decode_frame(&bytes, &mut decoded)
        });
        assert_eq!((result.map(drop), account.requests), (Ok(()), 0), "{scheme}");
    }
}

#[test]
fn building_stays_within_its_bytes_a_symbol() {
    const COUNT: u64 = 100_000;
    let random = &mut Random(3);
    // A steep tail makes the limit of 64 bits bind, at its greatest cost.
    let steep = (0..COUNT).map(|symbol| 1 << symbol.min(60)).collect();
    let uniform = (0..COUNT).map(|_| 1 + random.below(1 << 20) as u64).collect();
    let holes = (0..COUNT).map(|symbol| symbol % 1000).collect();
    for weights in [random.skewed(COUNT), (1..=COUNT).rev().collect(), steep, uniform, holes] {
        for (scheme, bytes) in [(Scheme::MatrixCompact, 24), (Scheme::AlphabeticCompact, 64)] {
            let cap = Rule::Cap(bytes * COUNT as isize);
            let (code, _) = watch(cap, || Code::build(&weights, scheme, &Options::new()));
            assert!(code.is_ok(), "{scheme} from {:?}", &weights[..3]);
        }
    }
}

/// The kind of failure in loading `stored` with 64 KiB of memory and no other limit.
fn load_under_cap(stored: &[u8]) -> Option<ErrorKind> {
    let options = Options::new().max_alphabet(u64::MAX);
    let (result, _) = watch(Rule::Cap(1 << 16), || Code::deserialize(stored, &options));
    result.err().map(|error| error.kind())
}

#[test]
fn huge_claims_are_refused_before_any_large_allocation() {
    for claim in [1 << 20, 1 << 28, 1 << 32, 1 << 47, u64::MAX] {
        let huge = &write_varint(claim)[..];
        // Two symbols of one bit: two tokens, their code, and their bits.
        let (head, count, code, bits) = (&[10, 0, 0][..], &[2][..], &[2, 0, 0x10][..], &[1, 0][..]);
        assert_eq!(load_under_cap(&seal_code(&[head, count, count, code, bits].concat())), None);
        let bodies = [
            &[head, huge, count, code, bits][..],
            &[head, count, huge, code, bits],
            &[head, huge, huge, code, bits],
            &[head, huge, &write_varint(claim / 8), &[1, 1], bits],
            &[head, count, count, huge, bits],
            &[head, count, count, code, huge],
            &[&[10, 8, 0], count, count, code, bits, huge, &[1, 0x10], bits, &[0]],
        ];
        for body in bodies {
            assert_eq!(load_under_cap(&seal_code(&body.concat())), Some(ErrorKind::Corrupt));
        }
        let oversized = [&document::CODE_MAGIC[..], &[1], huge, &[0; 20]].concat();
        assert_eq!(load_under_cap(&oversized), Some(ErrorKind::Truncated));

        let code = Code::build(&[1, 1], Scheme::CanonicalTable, &Options::new()).unwrap();
        let mut frame = document::write_frame(&code.codewords().collect(), &[0, 1], 1);
        frame[4..10].copy_from_slice(&claim.to_le_bytes()[..6]);
        document::reseal_frame(&mut frame);
        assert_eq!(
            code.decode_frame::<u8>(&frame, &mut []).unwrap_err().kind(),
            ErrorKind::Corrupt
        );
    }
}

#[test]
fn a_forged_parameter_buys_no_large_table() {
    let deep: Vec<u64> = (0..60).map(|symbol| 1 << symbol).collect();
    for scheme in Scheme::all() {
        let code = Code::build(&deep, scheme, &Options::new().cut_depth(28)).unwrap();
        let mut body = document::body(&code.serialize().unwrap()).unwrap().to_vec();
        for parameter in 0..=u8::MAX {
            body[2] = parameter;
            let outcome = load_under_cap(&seal_code(&body));
            assert!(
                matches!(outcome, None | Some(ErrorKind::Corrupt)),
                "{scheme} with {parameter}"
            );
        }
    }
}
