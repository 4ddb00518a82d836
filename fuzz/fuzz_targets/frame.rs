//! Frames: a valid one round-trips, and a mutated one is refused unless its checksums are repaired.
//! Then every symbol type and kernel must still agree on it.
#![no_main]

use arbitrary::{Result, Unstructured};
use prefixcode::{Code, FrameInfo, Symbol};
use prefixcode_fuzz::{choose_kernel, code, mutate, text};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let _ = run(Unstructured::new(data));
});

fn run(mut input: Unstructured<'_>) -> Result<()> {
    let code = code(&mut input)?;
    let text = text(&mut input, &code)?;
    let mut frame = vec![0; code.frame_bound(text.len())];
    let size = code.encode_frame(&text, &mut frame).unwrap();
    frame.truncate(size);
    assert_eq!(decode::<u32>(&code, &frame).as_ref(), Some(&text));

    mutate(&mut input, &mut frame)?;
    assert!(decode::<u32>(&code, &frame).is_none_or(|decoded| decoded == text));
    if frame.len() < FrameInfo::HEADER_SIZE + 4 {
        return Ok(());
    }
    let size = frame.len();
    if input.arbitrary()? {
        frame[10..16].copy_from_slice(&(size as u64).to_le_bytes()[..6]);
    }
    for end in [FrameInfo::HEADER_SIZE - 4, size - 4] {
        let checksum = crc32fast::hash(&frame[..end]);
        frame[end..end + 4].copy_from_slice(&checksum.to_le_bytes());
    }
    let forged = decode::<u32>(&code, &frame);
    assert!(forged.iter().flatten().all(|&symbol| code.codeword(symbol).is_ok()));
    choose_kernel(input.arbitrary()?);
    let within = |most| forged.clone().filter(|text| text.iter().all(|&symbol| symbol <= most));
    assert_eq!(decode::<u32>(&code, &frame), forged);
    assert_eq!(decode::<u16>(&code, &frame), within(0xffff));
    assert_eq!(decode::<u8>(&code, &frame), within(0xff));
    Ok(())
}

fn decode<S: Symbol + Default + Into<u32>>(code: &Code, frame: &[u8]) -> Option<Vec<u32>> {
    let count = match code.decode_frame::<S>(frame, &mut []) {
        Ok(_) => 0,
        Err(error) => error.needed()?,
    };
    assert!(count <= 8 * frame.len());
    let mut text = vec![S::default(); count];
    code.decode_frame(frame, &mut text).ok()?;
    Some(text.into_iter().map(Into::into).collect())
}
