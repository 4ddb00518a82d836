//! Decoding a plain stream in pieces

use super::boundary::{answer, create, destroy, guard, input, object, object_mut, output};
use super::code::code_t;
use super::shared::Shared;
use super::status::code_status_t;
use crate::{Decoder, StreamEnd};

/// The state of one stream being decoded. It keeps its code alive, even after code_free.
pub struct code_decoder_t(Decoder<Shared<code_t>>);

/// Makes a decoder for a stream of `count` symbols.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_decoder_new(
    code: *const code_t,
    count: u64,
    out: *mut *mut code_decoder_t,
) -> code_status_t {
    create_decoder(code, StreamEnd::Count(count), out)
}

/// Makes a decoder for a stream that ends with the symbol `stop`, which is delivered as the last
/// symbol. CODE_ERROR_SYMBOL if `stop` has no codeword.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_decoder_new_until(
    code: *const code_t,
    stop: u32,
    out: *mut *mut code_decoder_t,
) -> code_status_t {
    create_decoder(code, StreamEnd::Symbol(stop), out)
}

unsafe fn create_decoder(
    code: *const code_t,
    end: StreamEnd,
    out: *mut *mut code_decoder_t,
) -> code_status_t {
    create(out, || Decoder::new(Shared::new(code)?, end).map(code_decoder_t))
}

/// Decodes a piece of any size. It returns CODE_OK once the input is used up, the output is full
/// or the stream has ended, and never consumes a byte that lies after the stream. Pass the bytes
/// that it did not consume again. After a full output, call it again even with no input left.
/// On CODE_ERROR_CORRUPT, the `produced` symbols before the fault are good.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_decode_stream(
    decoder: *mut code_decoder_t,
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
        let result = decoder.decode(input!(in_, size)?, output!(symbols, capacity)?);
        consumed.set(decoder.progress().consumed);
        produced.set(decoder.progress().produced);
        result.map(drop)
    })
}

/// Tells whether the whole stream has been decoded: CODE_OK if so, and otherwise
/// CODE_ERROR_TRUNCATED. It changes nothing, so it may be called at any time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_decoder_finish(decoder: *const code_decoder_t) -> code_status_t {
    guard(|| object!(decoder)?.0.finish())
}

/// Releases a decoder.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_decoder_free(decoder: *mut code_decoder_t) {
    destroy(decoder);
}
