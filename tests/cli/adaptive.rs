//! `encode --adaptive` reads its input once, in bounded memory, and `decode` knows its files.

use std::io::{Read, Write};

use crate::format::{decode_by_the_document, records};
use crate::sandbox::{Random, Sandbox, long_runs};

#[test]
fn any_text_comes_back_without_a_temporary_file() {
    let texts =
        [b"".to_vec(), long_runs().into(), Random(1).bytes(3000), Random(2).prose(1_200_000)];
    let sandbox = Sandbox::new();
    for (text, kind) in
        texts.iter().flat_map(|text| ["words", "chars", "bytes"].map(|it| (text, it)))
    {
        sandbox.write("in", text);
        let encoded = sandbox.ok(&format!("encode in --as {kind} --adaptive -o -"));
        assert!(sandbox.pipe("decode - -o -", &encoded) == *text, "{kind}");
        #[cfg(unix)]
        {
            let script =
                format!("cat in | TMPDIR=missing \"$P\" encode - --as {kind} --adaptive -o -");
            assert!(sandbox.shell(&script).stdout == encoded, "{kind}");
        }
    }
}

#[test]
fn a_vocabulary_that_drifts_takes_less_than_under_one_code() {
    let mut random = Random(3);
    let word = |at: usize| format!("w{} ", at / 200 * 10 + random.below(10));
    let sandbox = Sandbox::with("in", (0..100_000).map(word).collect::<String>());
    let size = |options: &str| sandbox.ok(&format!("encode in --as words -o -{options}")).len();
    assert!(size(" --adaptive") < size("") * 2 / 3);
}

#[test]
fn a_block_is_passed_on_before_the_input_ends() {
    let sandbox = Sandbox::new();
    let text = b"to be or not to be\n".repeat(60_000);
    let whole = sandbox.pipe("encode - --as words --adaptive -o -", &text);
    let first_records: usize = records(&whole)[..2].iter().map(|(_, it)| 13 + it.len()).sum();
    let mut child = sandbox.command("encode - --as words --adaptive -o -").spawn().unwrap();
    let (mut input, mut output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let mut early = vec![0; 9 + first_records];
    std::thread::scope(|scope| {
        scope.spawn(|| input.write_all(&text).unwrap());
        output.read_exact(&mut early).unwrap();
    });
    assert!(whole.starts_with(&early));
    drop((input, output));
    child.wait().unwrap();
}

#[test]
fn a_full_vocabulary_starts_again() {
    // Distinct words of 250 bytes pass the limit of 16 MiB, and the first ones then come again.
    let word = |number: usize| format!("{:0250} ", number % 72_000);
    let text: Vec<u8> = (0..76_000).flat_map(|number| word(number).into_bytes()).collect();
    let sandbox = Sandbox::with("in", &text);
    let encoded = sandbox.ok("encode in --as words --adaptive --max-alphabet 71500 -o -");
    assert!(sandbox.pipe("decode - --max-alphabet 71500 -o -", &encoded) == text);
    assert!(decode_by_the_document(&encoded, None) == text);
}

#[test]
fn a_file_cannot_make_the_decoder_take_more_than_it_is_allowed() {
    let sandbox = Sandbox::with("in", "a b c d e");
    sandbox.ok("encode in --adaptive --adaptive-memory 16M -o large");
    sandbox.fails("decode large -o out", "--adaptive-memory allows more");
    assert_eq!(sandbox.text("decode large --adaptive-memory 16M -o -"), "a b c d e");
    sandbox.fails("decode large --adaptive-memory 16M --max-alphabet 4 -o out", "--max-alphabet");
    sandbox.fails("encode in --adaptive --adaptive-memory 10 -o out", "--adaptive-memory");
}
