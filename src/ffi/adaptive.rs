//! Adaptive coding
//!
//! An adaptive stream takes any 32-bit ids in one pass, with no counts beforehand and no stored
//! code. It suits logs, sockets and vocabularies that keep growing. Input and output may come in
//! pieces of any size, and the bytes do not depend on the pieces. The stream has a checksum at each
//! flush and at its end. Of the options, only adaptive_memory applies.

use super::boundary::{
    answer, create, destroy, guard, input, object, object_mut, output, property, report_size,
};
use super::options::{code_options_t, to_options};
use super::status::code_status_t;
use crate::{AdaptiveDecoder, AdaptiveEncoder};

/// Room that is always enough for code_adaptive_flush and code_adaptive_encoder_finish, in bytes.
pub const CODE_ADAPTIVE_FLUSH_BOUND: usize = 64;
const _: () = assert!(CODE_ADAPTIVE_FLUSH_BOUND == AdaptiveEncoder::FLUSH_BOUND);

/// The state of one adaptive stream being encoded.
pub struct code_adaptive_encoder_t(AdaptiveEncoder);

/// The state of one adaptive stream being decoded.
pub struct code_adaptive_decoder_t(AdaptiveDecoder);

/// Makes an encoder for a stream whose decoder will need no more than adaptive_memory. The encoder
/// reserves up to about twice that much, and never allocates again. CODE_ERROR_ARGUMENT if
/// adaptive_memory is below 106,496 bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_adaptive_encoder_new(
    options: *const code_options_t,
    out: *mut *mut code_adaptive_encoder_t,
) -> code_status_t {
    create(out, || AdaptiveEncoder::new(&to_options(options)?).map(code_adaptive_encoder_t))
}

/// Encodes a piece of any size. It returns CODE_OK once the symbols are used up or the output is
/// full. Pass the symbols that it did not consume again. No symbol takes more than 7 bytes, and the
/// stream's header takes 6.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_adaptive_encode(
    encoder: *mut code_adaptive_encoder_t,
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
        let done = encoder.encode(input!(symbols, count)?, output!(out, capacity)?)?;
        consumed.set(done.consumed);
        produced.set(done.produced);
        Ok(())
    })
}

/// Writes what the encoder still holds, and a checksum, so that a decoder can get every symbol so
/// far from the bytes so far. The stream then goes on, and keeps what it has learnt about the
/// symbols. A flush adds about 6 bytes, or none if no symbol has come since the last one. With less
/// room than CODE_ADAPTIVE_FLUSH_BOUND it may return CODE_ERROR_CAPACITY: nothing has changed then,
/// and `written` is the room needed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_adaptive_flush(
    encoder: *mut code_adaptive_encoder_t,
    out: *mut u8,
    capacity: usize,
    written: *mut usize,
) -> code_status_t {
    guard(|| report_size(answer!(written)?, object_mut!(encoder)?.0.flush(output!(out, capacity)?)))
}

/// Ends the stream. It needs room as code_adaptive_flush does, and a second call writes nothing.
/// The encoder then takes no more symbols: a new stream needs a new encoder.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_adaptive_encoder_finish(
    encoder: *mut code_adaptive_encoder_t,
    out: *mut u8,
    capacity: usize,
    written: *mut usize,
) -> code_status_t {
    guard(|| {
        report_size(answer!(written)?, object_mut!(encoder)?.0.finish(output!(out, capacity)?))
    })
}

/// Releases an encoder.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_adaptive_encoder_free(encoder: *mut code_adaptive_encoder_t) {
    destroy(encoder);
}

/// Makes a decoder at the start of a stream. It never holds more than adaptive_memory, whatever its
/// input.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_adaptive_decoder_new(
    options: *const code_options_t,
    out: *mut *mut code_adaptive_decoder_t,
) -> code_status_t {
    create(out, || AdaptiveDecoder::new(&to_options(options)?).map(code_adaptive_decoder_t))
}

/// Decodes a piece of any size. It returns CODE_OK once the input is used up, the output is full or
/// the stream has ended, and never consumes a byte that lies after the stream. Pass the bytes that
/// it did not consume again. After a full output, call it again even with no input left.
///
/// The input need not be trusted: damage is CODE_ERROR_CORRUPT, a stream that needs more than
/// adaptive_memory CODE_ERROR_LIMIT, and a newer format CODE_ERROR_UNSUPPORTED. `consumed` and
/// `produced` then say how far the call got, and every later call fails in the same way. Symbols
/// are delivered before the checksum that covers them is read, so after damage those since the last
/// flush may be wrong.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_adaptive_decode(
    decoder: *mut code_adaptive_decoder_t,
    in_: *const u8,
    size: usize,
    consumed: *mut usize,
    symbols: *mut u32,
    capacity: usize,
    produced: *mut usize,
) -> code_status_t {
    guard(|| {
        let (consumed, produced) = answer!(consumed, produced)?;
        let decoder = &mut object_mut!(decoder)?.0;
        let outcome = decoder.decode(input!(in_, size)?, output!(symbols, capacity)?);
        let done = decoder.progress();
        consumed.set(done.consumed);
        produced.set(done.produced);
        outcome.map(drop)
    })
}

/// Returns CODE_OK only once the stream's end has been read and its checksum agrees. Otherwise it
/// returns the failure that refused the stream, or CODE_ERROR_TRUNCATED. It changes nothing, so it
/// may be called at any time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_adaptive_decoder_finish(
    decoder: *const code_adaptive_decoder_t,
) -> code_status_t {
    guard(|| object!(decoder)?.0.finish())
}

/// The bytes of memory that the decoder holds. They grow once, when it has read the stream's
/// header.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_adaptive_decoder_memory(
    decoder: *const code_adaptive_decoder_t,
) -> usize {
    property(decoder, |decoder| decoder.0.memory())
}

/// Releases a decoder.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_adaptive_decoder_free(decoder: *mut code_adaptive_decoder_t) {
    destroy(decoder);
}
