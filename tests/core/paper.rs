//! The worked examples of Fariña et al., bit for bit.

use prefixcode::{Code, Options};

use crate::fixtures::{family, schemes, spelled};

/// Weights that give the paper's running example, whose own weights it does not print.
const RUNNING: [u64; 8] = [4, 1, 1, 4, 1, 2, 6, 3];

#[test]
fn the_running_example_has_the_papers_codewords() {
    let examples = [
        (2, 1, "000 0010 0011 010 0110 0111 10 11"),
        (3, 1, "0000 0001 0010 0011 010 011 10 11"),
        (3, 2, "0000 0001 001 0100 0101 011 10 11"),
        (4, 1, "00 0110 1110 010 0111 1111 10 110"),
    ];
    for (wanted, cut, codewords) in examples {
        for scheme in schemes().filter(|&scheme| family(scheme) == wanted) {
            let code = Code::build(&RUNNING, scheme, &Options::new().cut_depth(cut)).unwrap();
            assert_eq!(spelled(&code), codewords, "{scheme}");
        }
    }
}

#[test]
fn the_second_example_has_the_papers_codewords_and_size() {
    let text = b"14765232100214171".map(|digit| u32::from(digit - b'0'));
    let mut weights = [0; 8];
    prefixcode::histogram(&text, &mut weights).unwrap();
    assert_eq!(weights, [2, 5, 3, 1, 2, 1, 1, 2]);
    for scheme in schemes().filter(|&scheme| family(scheme) != 3) {
        let code = Code::build(&weights, scheme, &Options::new()).unwrap();
        let bits = if family(scheme) == 2 { 49 } else { 48 };
        assert_eq!(code.encode(&text, &mut [0; 7]), Ok(bits), "{scheme}");
        if family(scheme) == 4 {
            let lengths = [3, 2, 3, 3, 3, 4, 4, 3];
            let code = Code::from_lengths(&lengths, scheme, &Options::new()).unwrap();
            assert_eq!(spelled(&code), "100 00 010 110 101 1110 1111 011", "{scheme}");
        }
    }
}
