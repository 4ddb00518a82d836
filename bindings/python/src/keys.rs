//! The class `Keys`.

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList, PyString, PyType};

use crate::buffer::Bytes;
use crate::call::{ALWAYS_LONG, grow, load_options, reduce, run, zeros};
use crate::output::{bytes_of, new_bytes};

/// Byte strings end to end, as the library's batches take them.
struct Batch {
    bytes: Vec<u8>,
    /// Where each string starts, and where the last one ends.
    offsets: Vec<usize>,
}

/// The signature of the library's `encode_batch` and `decode_batch`.
type BatchCall =
    fn(&prefixcode::Keys, &[u8], &[usize], &mut [u8], &mut [usize]) -> prefixcode::Result<usize>;

impl Batch {
    fn of(keys: &Bound<PyAny>) -> PyResult<Self> {
        if keys.is_instance_of::<PyString>() {
            return Err(PyTypeError::new_err("expected an iterable of keys, not one str"));
        }
        let mut batch = Self { bytes: Vec::new(), offsets: vec![0] };
        for key in keys.try_iter()? {
            let key = Bytes::or_utf8(&key?)?;
            grow(&mut batch.bytes, key.len())?;
            grow(&mut batch.offsets, 1)?;
            batch.bytes.extend_from_slice(&key);
            batch.offsets.push(batch.bytes.len());
        }
        Ok(batch)
    }

    /// Puts each string through `call`, whose results take at most `bound` bytes in all.
    fn map<'py>(
        &self,
        py: Python<'py>,
        keys: &prefixcode::Keys,
        bound: usize,
        call: BatchCall,
    ) -> PyResult<Bound<'py, PyList>> {
        let mut offsets = zeros(self.offsets.len())?;
        let joined = new_bytes(py, bound, |out| {
            run(py, self.bytes.len(), || call(keys, &self.bytes, &self.offsets, out, &mut offsets))
        })?;
        let results = PyList::empty(py);
        for pair in offsets.windows(2) {
            results.append(bytes_of(py, &joined.as_bytes()[pair[0]..pair[1]])?)?;
        }
        Ok(results)
    }
}

/// A dictionary that compresses byte strings and keeps their order.
///
/// Encoded keys compare as the keys do, even those unlike the sample. A `str` stands for its UTF-8.
///
/// >>> keys = prefixcode.Keys.build([b"user/ada", b"user/alan", b"user/grace"])
/// >>> keys.encode(b"user/adam") < keys.encode("user/al")
/// True
/// >>> keys.decode(keys.encode("user/adam"))
/// b'user/adam'
#[pyclass(frozen, module = "prefixcode")]
pub struct Keys(prefixcode::Keys);

#[pymethods]
impl Keys {
    /// Train a dictionary of at most `max_memory` bytes, by default 1 MiB, on a sample of keys.
    #[classmethod]
    #[pyo3(signature = (sample, *, max_memory = None))]
    fn build(
        class: &Bound<PyType>,
        sample: &Bound<PyAny>,
        max_memory: Option<usize>,
    ) -> PyResult<Self> {
        let Batch { bytes, offsets } = Batch::of(sample)?;
        let sample = offsets.windows(2).map(|pair| &bytes[pair[0]..pair[1]]);
        let max_memory = max_memory.unwrap_or(prefixcode::Keys::DEFAULT_MEMORY);
        run(class.py(), ALWAYS_LONG, || prefixcode::Keys::build(sample, max_memory)).map(Self)
    }

    /// Load what `to_bytes` gave. More than `max_alphabet` codewords raise `LimitError`.
    #[classmethod]
    #[pyo3(signature = (data, *, max_alphabet = None))]
    fn from_bytes(class: &Bound<PyType>, data: Bytes, max_alphabet: Option<u64>) -> PyResult<Self> {
        let (data, options) = (&*data, load_options(max_alphabet));
        run(class.py(), ALWAYS_LONG, || prefixcode::Keys::deserialize(data, &options)).map(Self)
    }

    /// Give the dictionary in the library's stored format, which pickle uses too.
    fn to_bytes<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        bytes_of(py, &run(py, ALWAYS_LONG, || self.0.serialize())?)
    }

    /// Encode one key.
    fn encode<'py>(&self, key: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyBytes>> {
        let (py, key) = (key.py(), Bytes::or_utf8(key)?);
        let key = &*key;
        new_bytes(py, self.0.encode_bound(key.len()), |out| {
            run(py, key.len(), || self.0.encode(key, out))
        })
    }

    /// Decode one key.
    fn decode<'py>(&self, py: Python<'py>, data: Bytes) -> PyResult<Bound<'py, PyBytes>> {
        let data = &*data;
        new_bytes(py, self.0.decode_bound(data.len()), |out| {
            run(py, data.len(), || self.0.decode(data, out))
        })
    }

    /// Encode each of `keys`, and give a list.
    fn encode_many<'py>(&self, keys: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyList>> {
        let batch = Batch::of(keys)?;
        let count = batch.offsets.len();
        let bound = self.0.encode_bound(batch.bytes.len() + count).saturating_add(count);
        batch.map(keys.py(), &self.0, bound, prefixcode::Keys::encode_batch)
    }

    /// Decode each of `encoded`, and give a list.
    fn decode_many<'py>(&self, encoded: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyList>> {
        let batch = Batch::of(encoded)?;
        batch.map(
            encoded.py(),
            &self.0,
            self.0.decode_bound(batch.bytes.len()),
            prefixcode::Keys::decode_batch,
        )
    }

    /// Give the bounds of a range scan: a key starts with `prefix` exactly when
    /// `lower <= encoded < upper`. The upper bound is `None` if every later key has the prefix.
    fn prefix_bounds(&self, prefix: &Bound<PyAny>) -> PyResult<(Vec<u8>, Option<Vec<u8>>)> {
        let (py, prefix) = (prefix.py(), Bytes::or_utf8(prefix)?);
        let prefix = &*prefix;
        run(py, prefix.len(), || self.0.prefix_bounds(prefix))
    }

    /// The bytes of memory that the dictionary takes.
    #[getter]
    fn memory(&self) -> usize {
        self.0.memory()
    }

    fn __eq__(&self, py: Python, other: &Self) -> PyResult<bool> {
        self.to_bytes(py)?.as_any().eq(other.to_bytes(py)?)
    }

    fn __hash__(&self, py: Python) -> PyResult<isize> {
        self.to_bytes(py)?.hash()
    }

    fn __repr__(&self) -> String {
        format!("<prefixcode.Keys: {} bytes>", self.memory())
    }

    fn __reduce__<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyAny>> {
        reduce(this)
    }
}
