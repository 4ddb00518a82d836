//! Stored codes: raw bytes, any body under a valid checksum, and mutations of a valid body.
//! Whatever loads must be a working code.
#![no_main]

use arbitrary::{Result, Unstructured};
use prefixcode::{Code, Options, Scheme};
use prefixcode_fuzz::{body, choose_kernel, code, mutate, scheme, seal};

const MAGIC: &[u8; 4] = b"\xC5PFC";

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let _ = run(Unstructured::new(data));
});

fn run(mut input: Unstructured<'_>) -> Result<()> {
    let other = scheme(&mut input)?;
    let stored = match input.int_in_range(0..=7)? {
        0 => input.take_rest().to_vec(),
        1 => {
            choose_kernel(input.arbitrary()?);
            seal(MAGIC, input.take_rest())
        }
        choice => {
            let code = code(&mut input)?;
            let code = if choice == 2 { code.convert(Scheme::Tree).unwrap() } else { code };
            let mut body = body(&check_storing(&code)).to_vec();
            mutate(&mut input, &mut body)?;
            seal(MAGIC, &body)
        }
    };
    if let Ok(code) = Code::deserialize(&stored, &Options::new()) {
        assert!(code.used() <= 64 * stored.len());
        check_storing(&code);
        check_coding(&code);
        if let Ok(converted) = code.convert(other) {
            assert!(converted.codewords().eq(code.codewords()));
        }
    }
    Ok(())
}

fn check_storing(code: &Code) -> Vec<u8> {
    let stored = code.serialize().unwrap();
    let loaded = Code::deserialize(&stored, &Options::new()).unwrap();
    assert_eq!((loaded.scheme(), loaded.alphabet()), (code.scheme(), code.alphabet()));
    assert!(loaded.codewords().eq(code.codewords()));
    stored
}

fn check_coding(code: &Code) {
    let text: Vec<u32> = code.codewords().map(|(symbol, _)| symbol).collect();
    let (mut bytes, mut decoded) = (vec![0; code.encode_bound(text.len())], vec![0; text.len()]);
    let bits = code.encode(&text, &mut bytes).unwrap();
    assert_eq!(code.decode(&bytes, &mut decoded), Ok(bits));
    assert_eq!(decoded, text);
}
