//! Frames, whole, damaged and forged.

use prefixcode::{Code, ErrorKind, FrameInfo, Options, Progress, Symbol};

use crate::document;
use crate::fixtures::*;
use crate::random::Random;

pub fn frame_of<S: Symbol>(code: &Code, text: &[S]) -> Vec<u8> {
    let mut frame = vec![0xa5; code.frame_bound(text.len())];
    let size = code.encode_frame(text, &mut frame).unwrap();
    frame.truncate(size);
    frame
}

/// The symbols of a frame, read as a careful caller would.
pub fn text_of<S: Symbol + Default>(code: &Code, input: &[u8]) -> Result<Vec<S>, ErrorKind> {
    let count = match code.decode_frame::<S>(input, &mut []) {
        Ok(_) => 0,
        Err(error) => error.needed().ok_or(error.kind())?,
    };
    assert!(count <= 8 * input.len());
    let mut text = vec![S::default(); count];
    let progress = code.decode_frame(input, &mut text).map_err(|error| error.kind())?;
    let info = FrameInfo::read(&input[..FrameInfo::HEADER_SIZE]).unwrap();
    assert_eq!(progress, Progress { consumed: info.size, produced: info.count });
    Ok(text)
}

#[test]
fn a_family_shares_its_frames_in_both_orders() {
    let same_code = |one: &Fixture, other: &Fixture| std::sync::Arc::ptr_eq(&one.book, &other.book);
    for relatives in fixtures().chunk_by(same_code) {
        let first @ Fixture { sample, code, book, .. } = &relatives[0];
        let frame = frame_of(code, &sample.text);
        assert!(document::read_frame(book, &frame).as_ref() == Some(&sample.text), "{first}");
        for fixture @ Fixture { code, .. } in relatives {
            let mut exact = vec![0; frame.len()];
            assert_eq!(code.encode_frame(&sample.text, &mut exact), Ok(frame.len()), "{fixture}");
            assert!(exact == frame, "{fixture}");
            assert!(text_of(code, &frame).as_ref() == Ok(&sample.text), "{fixture}");
        }
    }
}

fn check_narrow<S: Symbol + Default + TryFrom<u32> + PartialEq>(fixture: &Fixture, text: &[u32]) {
    let frame = frame_of(&fixture.code, text);
    match text.iter().map(|&symbol| S::try_from(symbol).ok()).collect::<Option<Vec<S>>>() {
        Some(narrow) => {
            assert!(frame_of(&fixture.code, &narrow) == frame, "{fixture}");
            assert!(text_of(&fixture.code, &frame) == Ok(narrow), "{fixture}");
        }
        None => {
            assert!(text_of::<S>(&fixture.code, &frame) == Err(ErrorKind::Argument), "{fixture}")
        }
    }
}

#[test]
fn narrow_symbols_give_the_same_frames() {
    let random = &mut Random(15);
    for fixture @ Fixture { sample, book, .. } in fixtures() {
        let count = if sample.name == "bytes" { usize::MAX } else { random.magnitude(12) };
        let text = &sample.text[..count.min(sample.text.len())];
        check_narrow::<u8>(fixture, text);
        check_narrow::<u16>(fixture, text);

        let mut bytes: Vec<u8> = text.iter().filter_map(|&id| id.try_into().ok()).collect();
        if let Ok(stranger) = strangers(book)[0].try_into() {
            bytes.insert(random.below(bytes.len() + 1), stranger);
            let result = fixture.code.encode_frame(&bytes, &mut vec![0; 100 + 8 * bytes.len()]);
            assert_eq!(failure(result), Some(ErrorKind::Symbol), "{fixture}");
        }
    }
}

#[test]
fn any_number_of_lanes_is_read() {
    let random = &mut Random(16);
    for fixture @ Fixture { sample, code, book, .. } in small_fixtures() {
        let text = &sample.text[..random.magnitude(12).min(sample.text.len())];
        let lanes = (1 + random.magnitude(8)).min(255);
        let mut input = document::write_frame(book, text, lanes);
        input.extend(random.bytes(3));
        assert!(text_of(code, &input) == Ok(text.to_vec()), "{fixture} in {lanes} lanes");
    }
}

#[test]
fn too_little_room_names_the_room_needed() {
    let random = &mut Random(17);
    for fixture @ Fixture { sample, code, .. } in small_fixtures() {
        let text = &sample.text[..(1 + random.magnitude(11)).min(sample.text.len())];
        let frame = frame_of(code, text);
        for size in [random.below(frame.len()), frame.len() - 1] {
            let error = code.encode_frame(text, &mut vec![0; size]).unwrap_err();
            assert_eq!(error.needed(), Some(frame.len()), "{fixture}");
        }
        let error = code.decode_frame(&frame, &mut vec![0u32; text.len() - 1]).unwrap_err();
        assert_eq!(error.needed(), Some(text.len()), "{fixture}");
    }
}

#[test]
fn every_flip_and_cut_is_refused() {
    for (index, fixture) in small_fixtures().step_by(7).enumerate() {
        let Fixture { sample, code, .. } = fixture;
        let count = [0, 30, 600][index % 3].min(sample.text.len());
        let mut frame = frame_of(code, &sample.text[..count]);
        for byte in 0..frame.len() {
            assert_eq!(
                text_of::<u32>(code, &frame[..byte]),
                Err(ErrorKind::Truncated),
                "{fixture}"
            );
            for bit in 0..8 {
                frame[byte] ^= 1 << bit;
                let newer = frame[2] > 1;
                let kind = if newer { ErrorKind::Unsupported } else { ErrorKind::Corrupt };
                assert_eq!(text_of::<u32>(code, &frame), Err(kind), "{fixture}");
                frame[byte] ^= 1 << bit;
            }
        }
    }
}

#[test]
fn another_codes_frame_is_corrupt() {
    for scheme in schemes() {
        let build = |ids: &[u32], weights: &[u64]| {
            Code::build_sparse(ids, weights, scheme, &Options::new().cut_depth(2)).unwrap()
        };
        let frame = frame_of(&build(&[0, 1, 2], &[4, 1, 1]), &[0u32; 9]);
        for other in [build(&[0, 1, 3], &[4, 1, 1]), build(&[0, 1, 2], &[1, 1, 4]), build(&[], &[])]
        {
            assert_eq!(text_of::<u32>(&other, &frame), Err(ErrorKind::Corrupt), "{scheme}");
        }
        let same = Code::build(&[9, 2, 1, 0, 0], scheme, &Options::new()).unwrap();
        assert_eq!(text_of::<u32>(&same, &frame), Ok(vec![0; 9]), "{scheme}");
    }
}

#[test]
fn forged_frames_are_read_as_the_document_has_it() {
    let random = &mut Random(18);
    let complete = small_fixtures().map(|fixture| &fixture.code).filter(|code| code.used() < 300);
    let (mut accepted, mut refused) = (0, 0);
    for code in incomplete_codes().iter().chain(complete) {
        let book = book_of(code);
        for count in [5, 700] {
            let frame = frame_of(code, &any_text(random, &book, count));
            for _ in 0..6 {
                let mut forged = frame.clone();
                random.damage(&mut forged);
                document::reseal_frame(&mut forged);
                let expected = document::read_frame(&book, &forged);
                *(if expected.is_some() { &mut accepted } else { &mut refused }) += 1;
                assert!(text_of(code, &forged).ok() == expected, "{code:?}: {forged:02x?}");
            }
        }
    }
    assert!(accepted > 100 && refused > 100, "{accepted} accepted, {refused} refused");
}
