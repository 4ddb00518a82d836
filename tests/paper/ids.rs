//! Ids at an offset, in clusters and with holes give the code that their renumbering gives.

use fastrand::Rng;
use prefixcode::{Code, Codeword, ErrorKind, Options, Scheme};

use super::{assert_round_trip, codewords};

/// Sets of ids in clusters that start at these ids, each with about one id in four unused.
fn clustered_ids() -> Vec<Vec<u32>> {
    let mut random = Rng::with_seed(1);
    let layouts: [(&[u32], u32); 6] = [
        (&[32_700], 150),
        (&[0, 32_700], 90),
        (&[14_000, 46_768], 1500),
        (&[7, 5000, 9000, 60_000], 400),
        (&[100, 4000, 20_000, 30_000, 40_000, 50_000], 300),
        (&[3, u32::MAX - 299], 300),
    ];
    let mut ids = |(firsts, count): (&[u32], u32)| {
        let all = firsts.iter().flat_map(|&first| first..=first + (count - 1));
        all.filter(|&id| id == u32::MAX || random.u32(..4) > 0).collect()
    };
    layouts.map(&mut ids).into()
}

fn assert_holds(code: &Code, ids: &[u32], expected: &[Codeword]) {
    assert!(code.codewords().eq(ids.iter().copied().zip(expected.iter().copied())), "{code:?}");
    assert_round_trip(code);
    let neighbours = ids.iter().flat_map(|id| [id.wrapping_sub(1), id.wrapping_add(1)]);
    for unused in neighbours.filter(|id| ids.binary_search(id).is_err()) {
        let error = code.encode(&[ids[0], unused], &mut [0; 16]).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Symbol, "{code:?} takes the id {unused}");
    }
}

#[test]
fn clustered_ids_keep_their_codewords_when_built_stored_and_converted() {
    let options = Options::new().max_alphabet(u64::MAX);
    for (ids, scheme) in
        clustered_ids().iter().flat_map(|ids| Scheme::all().map(move |it| (ids, it)))
    {
        let weights: Vec<u64> = ids.iter().map(|&id| 1 + u64::from(id % 13).pow(3)).collect();
        let expected = codewords(&Code::build(&weights, scheme, &options).unwrap());
        let mut codes = vec![Code::build_sparse(ids, &weights, scheme, &options).unwrap()];
        if ids[ids.len() - 1] < 1 << 16 {
            let (mut spread, mut lengths) = (vec![0; 1 << 16], vec![0xff; 1 << 16]);
            ids.iter().zip(&weights).for_each(|(&id, &weight)| spread[id as usize] = weight);
            codes.push(Code::build(&spread, scheme, &options).unwrap());
            codes[1].lengths(&mut lengths).unwrap();
            assert!(
                lengths.iter().zip(spread).all(|(&length, weight)| (length > 0) == (weight > 0))
            );
        }
        for code in codes {
            let loaded = Code::deserialize(&code.serialize().unwrap(), &options).unwrap();
            assert_eq!(loaded.alphabet(), code.alphabet());
            let tree = code.convert(Scheme::Tree).unwrap();
            let loaded_tree = Code::deserialize(&tree.serialize().unwrap(), &options).unwrap();
            [code, loaded, loaded_tree].iter().for_each(|code| assert_holds(code, ids, &expected));
        }
    }
}
