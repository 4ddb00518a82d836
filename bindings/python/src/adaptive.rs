//! The classes `AdaptiveEncoder` and `AdaptiveDecoder`.

use prefixcode::Options;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::buffer::Bytes;
use crate::call::{ALWAYS_LONG, grow, run};
use crate::integers::Integers;
use crate::output::{bytes_of, new_array, new_bytes};

const FLUSH_BOUND: usize = prefixcode::AdaptiveEncoder::FLUSH_BOUND;

fn options(memory: Option<u32>) -> Options {
    memory.into_iter().fold(Options::new(), Options::adaptive_memory)
}

/// Encodes any ids in one pass, with no counts beforehand and no stored code.
///
/// `memory` is the most bytes that a decoder will need, by default 2.6 MB; more compresses better.
/// Join the bytes that `encode`, `flush` and `finish` return, in order.
///
/// >>> encoder = prefixcode.AdaptiveEncoder()
/// >>> stream = encoder.encode([7, 7, 8]) + encoder.encode([1_000_000]) + encoder.finish()
/// >>> decoder = prefixcode.AdaptiveDecoder()
/// >>> decoder.decode(stream).tolist(), decoder.finished
/// ([7, 7, 8, 1000000], True)
#[pyclass(module = "prefixcode")]
pub struct AdaptiveEncoder(prefixcode::AdaptiveEncoder);

#[pymethods]
impl AdaptiveEncoder {
    #[new]
    #[pyo3(signature = (*, memory = None))]
    fn new(py: Python, memory: Option<u32>) -> PyResult<Self> {
        run(py, ALWAYS_LONG, || prefixcode::AdaptiveEncoder::new(&options(memory))).map(Self)
    }

    /// Take more ids, and give the bytes that are ready. Some are held back until a flush.
    fn encode<'py>(
        &mut self,
        py: Python<'py>,
        symbols: Integers<u32>,
    ) -> PyResult<Bound<'py, PyBytes>> {
        let (mut rest, mut pieces) = (&*symbols, Vec::new());
        // Few ids take more than 3 bytes, so there is usually one piece.
        loop {
            let piece = new_bytes(py, 3 * rest.len() + 4 * FLUSH_BOUND, |out| {
                let progress = run(py, rest.len(), || self.0.encode(rest, out))?;
                rest = &rest[progress.consumed..];
                Ok(progress.produced)
            })?;
            if rest.is_empty() && pieces.is_empty() {
                return Ok(piece);
            }
            pieces.push(piece);
            if rest.is_empty() {
                return Ok(PyBytes::new(py, b"").call_method1("join", (pieces,))?.cast_into()?);
            }
        }
    }

    /// Give the bytes after which a decoder has every id so far. The stream then goes on.
    fn flush<'py>(&mut self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        new_bytes(py, FLUSH_BOUND, |out| run(py, 0, || self.0.flush(out)))
    }

    /// End the stream, and give its last bytes.
    fn finish<'py>(&mut self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        new_bytes(py, FLUSH_BOUND, |out| run(py, 0, || self.0.finish(out)))
    }
}

/// Decodes what an `AdaptiveEncoder` wrote, from pieces of any size.
///
/// A stream that needs more than `memory` bytes, by default 2.6 MB, raises `LimitError`. A checksum
/// follows the ids that it covers, so they are known to be good only once `finish` has passed.
///
/// >>> decoder = prefixcode.AdaptiveDecoder()
/// >>> decoder.decode(prefixcode.AdaptiveEncoder().finish() + b"more").size
/// 0
/// >>> decoder.finish()
/// >>> decoder.unused_data
/// b'more'
#[pyclass(module = "prefixcode")]
pub struct AdaptiveDecoder {
    decoder: prefixcode::AdaptiveDecoder,
    unused: Vec<u8>,
}

#[pymethods]
impl AdaptiveDecoder {
    #[new]
    #[pyo3(signature = (*, memory = None))]
    fn new(py: Python, memory: Option<u32>) -> PyResult<Self> {
        let decoder = run(py, 0, || prefixcode::AdaptiveDecoder::new(&options(memory)))?;
        Ok(Self { decoder, unused: Vec::new() })
    }

    /// Take more of the stream, and give the ids that it completes, as an array of `uint32`.
    fn decode<'py>(&mut self, py: Python<'py>, data: Bytes) -> PyResult<Bound<'py, PyAny>> {
        let (mut rest, mut pieces) = (&*data, Vec::new());
        // A byte seldom holds more than 8 ids, and room that is never written costs nothing.
        let (mut room, mut is_full) = (rest.len().min(1 << 24) * 8 + 16, true);
        while is_full {
            pieces.push(new_array(py, room, |out: &mut [u32]| {
                let progress = run(py, room, || self.decoder.decode(rest, out))?;
                (rest, is_full) = (&rest[progress.consumed..], progress.produced == room);
                Ok(progress.produced)
            })?);
            room = (2 * room).min(1 << 27);
        }
        grow(&mut self.unused, rest.len())?;
        self.unused.extend_from_slice(rest);
        match pieces.len() {
            1 => Ok(pieces.remove(0)),
            _ => py.import("numpy")?.call_method1("concatenate", (pieces,)),
        }
    }

    /// Raise `TruncatedError` unless the stream's end has been read and its checksum agrees.
    fn finish(&self, py: Python) -> PyResult<()> {
        run(py, 0, || self.decoder.finish())
    }

    /// Whether the stream's end has been read and its checksum agrees.
    #[getter]
    fn finished(&self) -> bool {
        self.decoder.is_finished()
    }

    /// The bytes that were given after the end of the stream.
    #[getter]
    fn unused_data<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        bytes_of(py, &self.unused)
    }

    /// The bytes of memory that the decoder holds.
    #[getter]
    fn memory(&self) -> usize {
        self.decoder.memory()
    }
}
