//! Encoding a plain stream in pieces

use super::boundary::{answer, create, destroy, guard, input, object_mut, output, property};
use super::code::code_t;
use super::options::to_padding;
use super::shared::Shared;
use super::status::code_status_t;
use crate::Encoder;

/// The most bytes that code_encoder_finish writes.
pub const CODE_ENCODER_FINISH_BOUND: usize = 9;

/// The state of one stream being encoded. It keeps its code alive, even after code_free.
pub struct code_encoder_t(Encoder<Shared<code_t>>);

/// Makes an encoder at the start of a stream. However the pieces are cut, it writes the bits that
/// code_encode would.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_encoder_new(
    code: *const code_t,
    out: *mut *mut code_encoder_t,
) -> code_status_t {
    create(out, || Ok(code_encoder_t(Encoder::new(Shared::new(code)?))))
}

/// Encodes a piece of any size. It returns CODE_OK once the symbols are used up or the output is
/// full. Pass the symbols that it did not consume again. A call that fails consumes nothing. To
/// end a stream with a stop symbol, encode it as any other.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_encode_stream(
    encoder: *mut code_encoder_t,
    symbols: *const u32,
    count: usize,
    consumed: *mut usize,
    out: *mut u8,
    capacity: usize,
    produced: *mut usize,
) -> code_status_t {
    guard(|| {
        let (consumed, produced) = answer!(consumed, produced)?;
        let encoder = &mut object_mut!(encoder)?.0;
        let progress = encoder.encode(input!(symbols, count)?, output!(out, capacity)?)?;
        consumed.set(progress.consumed);
        produced.set(progress.produced);
        Ok(())
    })
}

/// Ends the stream: writes the bits that the encoder still holds, and fills their last byte with
/// `padding`, which is CODE_PAD_ZEROS or CODE_PAD_ONES. With less room than
/// CODE_ENCODER_FINISH_BOUND it may return CODE_ERROR_CAPACITY. It has then written `written`
/// bytes, and another call writes the rest. A finished encoder takes no more symbols, so a new
/// stream needs a new encoder.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_encoder_finish(
    encoder: *mut code_encoder_t,
    padding: u32,
    out: *mut u8,
    capacity: usize,
    written: *mut usize,
) -> code_status_t {
    guard(|| {
        let (written, encoder) = (answer!(written)?, &mut object_mut!(encoder)?.0);
        let padding = to_padding(padding)?;
        written.set(encoder.finish(padding, output!(out, capacity)?)?);
        // A second call, with no room, fails exactly if the first left bytes unwritten.
        encoder.finish(padding, &mut []).map(drop)
    })
}

/// The bits of all the symbols consumed so far, without padding.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_encoder_bits(encoder: *const code_encoder_t) -> u64 {
    property(encoder, |encoder| encoder.0.bits())
}

/// Releases an encoder.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_encoder_free(encoder: *mut code_encoder_t) {
    destroy(encoder);
}
