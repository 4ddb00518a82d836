//! The class `Code`. Its longer methods do their work in `weights`, `frames`, `records` and
//! `tables`.

use std::hash::{DefaultHasher, Hash, Hasher};

use prefixcode::BitOrder;
use prefixcode::formats::{json, vorbis, zstd};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyString, PyType};

use crate::buffer::Bytes;
use crate::call::{ALWAYS_LONG, load_options, reduce, run};
use crate::integers::{Integers, one_integer};
use crate::output::{bytes_of, new_array, new_bytes};
use crate::{frames, records, tables, weights};

type Class<'a, 'py> = &'a Bound<'py, PyType>;

/// A prefix-free code for ids from 0 to 2**32 - 1. It never changes, so threads share it freely.
///
/// Two codes are equal if they have the same codewords and bit order, whatever their schemes.
///
/// >>> code = prefixcode.Code.build([9, 4, 2, 1])
/// >>> code.codewords()
/// {0: '0', 1: '10', 2: '110', 3: '111'}
/// >>> code.decode(code.encode([0, 1, 0, 0, 3]), 5)
/// array([0, 1, 0, 0, 3], dtype=uint32)
#[pyclass(frozen, module = "prefixcode")]
pub struct Code(prefixcode::Code);

#[pymethods]
impl Code {
    /// Build the best code of the scheme's family for whole-number weights. A weight of 0 gets no
    /// codeword.
    ///
    /// `weights` is a list by id, a list beside the ids in `symbols`, or a mapping from ids, such
    /// as a `Counter`. The options are `max_length`, `bit_order`, `cache_bytes`, `cut_depth`,
    /// `jump_bits` and `short_length`.
    ///
    /// >>> prefixcode.Code.build({7: 10, 4_000_000_000: 1, 9: 1}, max_length=8).codeword(7)
    /// '0'
    #[classmethod]
    #[pyo3(signature = (weights, scheme = "canonical-compact", *, symbols = None, **options))]
    fn build<'py>(
        _class: Class,
        weights: &Bound<'py, PyAny>,
        scheme: &str,
        symbols: Option<Integers<'py, u32>>,
        options: Option<&Bound<PyDict>>,
    ) -> PyResult<Self> {
        weights::build(weights, symbols, weights::scheme(scheme)?, &weights::options(options)?)
            .map(Self)
    }

    /// Build the best code for the ids in `symbols`, by counting them. The options are `build`'s.
    ///
    /// >>> prefixcode.Code.from_data(b"abracadabra").codeword(ord("a"))
    /// '0'
    #[classmethod]
    #[pyo3(signature = (symbols, scheme = "canonical-compact", **options))]
    fn from_data(
        class: Class,
        symbols: Integers<u32>,
        scheme: &str,
        options: Option<&Bound<PyDict>>,
    ) -> PyResult<Self> {
        let (scheme, options) = (weights::scheme(scheme)?, weights::options(options)?);
        weights::build_for_data(class.py(), &symbols, scheme, &options).map(Self)
    }

    /// Make the code in which symbol i has a codeword of `lengths[i]` bits, or none for 0.
    ///
    /// >>> prefixcode.Code.from_lengths([2, 0, 1, 2]).codewords()
    /// {0: '10', 2: '0', 3: '11'}
    #[classmethod]
    #[pyo3(signature = (lengths, scheme = "canonical-compact", **options))]
    fn from_lengths(
        class: Class,
        lengths: Integers<u8>,
        scheme: &str,
        options: Option<&Bound<PyDict>>,
    ) -> PyResult<Self> {
        let (lengths, scheme, options) =
            (&*lengths, weights::scheme(scheme)?, weights::options(options)?);
        run(class.py(), lengths.len(), || prefixcode::Code::from_lengths(lengths, scheme, &options))
            .map(Self)
    }

    /// Make the code with these strings of bits, given in a list by id or in a mapping from ids.
    ///
    /// >>> prefixcode.Code.from_codewords({5: "1", 900: "01"}).encode([900, 5])
    /// b'`'
    #[classmethod]
    #[pyo3(signature = (codewords, *, bit_order = "msb"))]
    fn from_codewords(_class: Class, codewords: &Bound<PyAny>, bit_order: &str) -> PyResult<Self> {
        weights::bit_order(bit_order)?;
        tables::from_codewords(codewords, bit_order).map(Self)
    }

    /// Load a stored code, from `to_bytes` or from any other language. It need not be trusted.
    ///
    /// A code of more than `max_alphabet` symbols, by default 2**28, raises `LimitError`.
    #[classmethod]
    #[pyo3(signature = (data, *, max_alphabet = None, cache_bytes = None))]
    fn from_bytes(
        class: Class,
        data: Bytes,
        max_alphabet: Option<u64>,
        cache_bytes: Option<u32>,
    ) -> PyResult<Self> {
        let options = cache_bytes
            .into_iter()
            .fold(load_options(max_alphabet), prefixcode::Options::cache_bytes);
        let data = &*data;
        run(class.py(), ALWAYS_LONG, || prefixcode::Code::deserialize(data, &options)).map(Self)
    }

    /// Give the code in the library's stored format, which pickle uses too.
    ///
    /// >>> code = prefixcode.Code.build([9, 4, 2, 1])
    /// >>> prefixcode.Code.from_bytes(code.to_bytes()) == code
    /// True
    fn to_bytes<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        bytes_of(py, &self.run(py, prefixcode::Code::serialize)?)
    }

    /// Give the same codewords in another scheme, or raise `NoCodeError` if they would change.
    fn convert(&self, py: Python, scheme: &str) -> PyResult<Self> {
        let scheme = weights::scheme(scheme)?;
        self.run(py, |code| code.convert(scheme)).map(Self)
    }

    /// Encode ids as a plain stream: their codewords, padded with zeros to a whole byte.
    ///
    /// The stream holds neither its count nor a checksum; a frame has both.
    fn encode<'py>(
        &self,
        py: Python<'py>,
        symbols: Integers<u32>,
    ) -> PyResult<Bound<'py, PyBytes>> {
        let symbols = &*symbols;
        new_bytes(py, self.0.encode_bound(symbols.len()), |out| {
            Ok(run(py, symbols.len(), || self.0.encode(symbols, out))?.div_ceil(8) as usize)
        })
    }

    /// Decode the first `count` ids of a plain stream, as an array of `uint32`.
    fn decode<'py>(
        &self,
        py: Python<'py>,
        data: Bytes,
        count: usize,
    ) -> PyResult<Bound<'py, PyAny>> {
        let data = &*data;
        records::check_count(data, count)?;
        new_array(py, count, |out| run(py, count, || self.0.decode(data, out).map(|_| count)))
    }

    /// Encode ids as a frame, which holds their count and a checksum, and decodes fastest.
    ///
    /// >>> code = prefixcode.Code.from_data(b"abracadabra")
    /// >>> code.decode_frame(code.encode_frame(b"cab"), dtype=np.uint8).tobytes()
    /// b'cab'
    fn encode_frame<'py>(&self, symbols: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyBytes>> {
        frames::encode_frame(&self.0, symbols)
    }

    /// Decode a frame, or several in a row. `dtype` is `uint8`, `uint16` or by default `uint32`.
    #[pyo3(signature = (data, *, dtype = None))]
    fn decode_frame<'py>(
        &self,
        py: Python<'py>,
        data: Bytes,
        dtype: Option<&Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        frames::decode_frames(py, &self.0, &data, dtype)
    }

    /// Encode many short records back to back, with no padding, so that each can be read alone.
    ///
    /// `records` is an iterable of records, or one flat array if their `lengths` are given.
    ///
    /// >>> code = prefixcode.Code.build([9, 4, 2, 1])
    /// >>> data, positions, lengths = code.encode_records([[0, 1], [], [3, 0, 2]])
    /// >>> code.decode_records(data, positions[[2, 0]], lengths[[2, 0]])
    /// array([3, 0, 2, 0, 1], dtype=uint32)
    #[pyo3(signature = (records, lengths = None))]
    fn encode_records<'py>(
        &self,
        records: &Bound<'py, PyAny>,
        lengths: Option<Integers<'py, usize>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        records::encode(&self.0, records, lengths)
    }

    /// Decode the records that start at the bit `positions`, in any order, into one flat array.
    fn decode_records<'py>(
        &self,
        py: Python<'py>,
        data: Bytes,
        positions: Integers<u64>,
        lengths: Integers<usize>,
    ) -> PyResult<Bound<'py, PyAny>> {
        records::decode(py, &self.0, &data, &positions, &lengths)
    }

    /// Give the codeword of `symbol` as a string of bits, or raise `SymbolError`.
    fn codeword(&self, symbol: &Bound<PyAny>) -> PyResult<String> {
        let id = one_integer(symbol)?;
        Ok(run(symbol.py(), 0, || self.0.codeword(id))?.to_string())
    }

    /// Give every codeword, in a dict from its symbol.
    fn codewords<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let all = PyDict::new(py);
        self.0.codewords().try_for_each(|(symbol, bits)| all.set_item(symbol, bits.to_string()))?;
        Ok(all)
    }

    /// Give the length of the codeword of each id below `alphabet`, or 0 where it has none.
    fn lengths<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let count = self.0.alphabet().try_into().unwrap_or(usize::MAX);
        new_array(py, count, |out| run(py, count, || self.0.lengths(out).map(|()| count)))
    }

    /// The name of the way in which the code is held: one of `SCHEMES`.
    #[getter]
    fn scheme(&self) -> &'static str {
        self.0.scheme().name()
    }

    /// Which end of a byte a plain stream fills first: "msb" or "lsb".
    #[getter]
    fn bit_order(&self) -> &'static str {
        if self.0.bit_order() == BitOrder::LsbFirst { "lsb" } else { "msb" }
    }

    /// A number that every id with a codeword is below.
    #[getter]
    fn alphabet(&self) -> u64 {
        self.0.alphabet()
    }

    /// How many symbols have a codeword. `len(code)` is the same.
    #[getter]
    fn used(&self) -> usize {
        self.0.used()
    }

    /// The length in bits of the longest codeword.
    #[getter]
    fn longest(&self) -> u8 {
        self.0.longest()
    }

    /// The bytes of memory that the code takes.
    #[getter]
    fn memory(&self) -> usize {
        self.0.memory()
    }

    /// Build the cheapest code that a table of another tool can hold. `format` is "deflate",
    /// "deflate-distances", "jpeg", "zstd" or "vorbis".
    ///
    /// >>> code = prefixcode.Code.build_for("jpeg", [9, 4, 2])
    /// >>> prefixcode.Code.from_jpeg(code.to_jpeg("dc0"), "dc0") == code
    /// True
    #[classmethod]
    fn build_for(class: Class, format: &str, weights: &Bound<PyAny>) -> PyResult<Self> {
        tables::build_for(class.py(), format, &weights::whole_numbers(weights)?).map(Self)
    }

    /// Give a code that a standard defines: "hpack", "deflate", "deflate-distances", or one of
    /// JPEG's typical tables "jpeg-dc0", "jpeg-ac0", "jpeg-dc1" and "jpeg-ac1".
    ///
    /// >>> prefixcode.Code.fixed("hpack").codeword(ord("a"))
    /// '00011'
    #[classmethod]
    fn fixed(class: Class, name: &str) -> PyResult<Self> {
        tables::fixed(class.py(), name).map(Self)
    }

    /// Give the literal code and the distance code of the dynamic DEFLATE block that starts `bit`
    /// bits into `data`. A zlib header at the start is skipped.
    #[classmethod]
    #[pyo3(signature = (data, bit = 0))]
    fn from_deflate(class: Class, data: Bytes, bit: u64) -> PyResult<(Self, Self)> {
        let codes = tables::from_deflate(class.py(), &data, bit)?;
        Ok((Self(codes.literals), Self(codes.distances)))
    }

    /// Give the header of a last, dynamic DEFLATE block with this literal code, and its size in
    /// bits.
    #[pyo3(signature = (distances = None))]
    fn to_deflate(&self, py: Python, distances: Option<&Self>) -> PyResult<(Vec<u8>, u64)> {
        tables::to_deflate(py, &self.0, distances.map(|code| &code.0))
    }

    /// Read the table "dc0" to "ac3" of a JPEG file, or of DHT segments. A progressive file defines
    /// a table several times, and `index` picks among those.
    #[classmethod]
    #[pyo3(signature = (data, table = "ac0", index = 0))]
    fn from_jpeg(class: Class, data: Bytes, table: &str, index: usize) -> PyResult<Self> {
        tables::from_jpeg(class.py(), &data, table, index).map(Self)
    }

    /// Give a DHT segment that defines this code as the table "dc0" to "ac3".
    #[pyo3(signature = (table = "ac0"))]
    fn to_jpeg(&self, py: Python, table: &str) -> PyResult<Vec<u8>> {
        tables::to_jpeg(py, &self.0, table)
    }

    /// Read the zstd Huffman tree description at the start of `data`.
    #[classmethod]
    fn from_zstd(class: Class, data: Bytes) -> PyResult<Self> {
        let data = &*data;
        Ok(Self(run(class.py(), 0, || zstd::import(data))?.0))
    }

    /// Give the code as a zstd Huffman tree description.
    fn to_zstd(&self, py: Python) -> PyResult<Vec<u8>> {
        self.run(py, zstd::export)
    }

    /// Make the code of a Vorbis codebook with these codeword lengths.
    #[classmethod]
    fn from_vorbis(class: Class, lengths: Integers<u8>) -> PyResult<Self> {
        let lengths = &*lengths;
        run(class.py(), lengths.len(), || vorbis::import(lengths)).map(Self)
    }

    /// Give the lengths of the Vorbis codebook that has this code, one in each byte.
    fn to_vorbis<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        bytes_of(py, &self.run(py, vorbis::export)?)
    }

    /// Read a code from JSON text that has its lengths or its codewords.
    ///
    /// >>> prefixcode.Code.from_json("[2, 1, 2]").codewords()
    /// {0: '10', 1: '0', 2: '11'}
    #[classmethod]
    fn from_json(class: Class, text: &Bound<PyAny>) -> PyResult<Self> {
        let text = Bytes::or_utf8(text)?;
        let text = &*text;
        run(class.py(), text.len(), || json::import(text)).map(Self)
    }

    /// Give the symbols, lengths and codewords as JSON text.
    fn to_json<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyString>> {
        PyString::from_bytes(py, self.run(py, json::export)?.as_bytes())
    }

    fn __len__(&self) -> usize {
        self.0.used()
    }

    fn __contains__(&self, symbol: &Bound<PyAny>) -> bool {
        one_integer(symbol).is_ok_and(|id| self.0.codeword(id).is_ok())
    }

    fn __eq__(&self, py: Python, other: &Self) -> PyResult<bool> {
        self.run(py, |code| {
            Ok(code.bit_order() == other.0.bit_order() && code.codewords().eq(other.0.codewords()))
        })
    }

    fn __hash__(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.0.used().hash(&mut hasher);
        self.0.codewords().take(64).for_each(|(id, it)| (id, it.bits, it.length).hash(&mut hasher));
        hasher.finish()
    }

    fn __repr__(&self) -> String {
        let (scheme, used, longest, memory) =
            (self.scheme(), self.used(), self.longest(), self.memory());
        format!(
            "<prefixcode.Code {scheme}: {used} codewords of up to {longest} bits, in {memory} bytes>"
        )
    }

    fn __reduce__<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyAny>> {
        reduce(this)
    }
}

impl Code {
    /// Runs `work` whose time grows with the number of codewords.
    fn run<T: Send>(
        &self,
        py: Python,
        work: impl FnOnce(&prefixcode::Code) -> prefixcode::Result<T> + Send,
    ) -> PyResult<T> {
        run(py, self.0.used(), || work(&self.0))
    }
}
