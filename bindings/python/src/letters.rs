//! The class `LetterCode`.

use prefixcode::Options;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyTuple, PyType};

use crate::buffer::Bytes;
use crate::call::{ALWAYS_LONG, load_options, reduce, run};
use crate::integers::{Integers, one_integer};
use crate::output::{bytes_of, new_array, new_bytes};
use crate::weights;

/// A prefix-free code over 2 to 256 letters, each with its own cost.
///
/// A letter takes one byte, which holds its index among the costs. Here letter 0 is a dot, and
/// letter 1 is a dash that takes twice as long.
///
/// >>> code = prefixcode.LetterCode.build([8, 5, 3, 2, 1], costs=[1, 2])
/// >>> list(code.codeword(1)), code.cost(1)
/// ([1, 0], 3)
/// >>> code.decode(code.encode([0, 4, 1]))
/// array([0, 4, 1], dtype=uint32)
#[pyclass(frozen, module = "prefixcode")]
pub struct LetterCode(prefixcode::LetterCode);

#[pymethods]
impl LetterCode {
    /// Build the cheapest code that can be found for whole-number `weights` by id.
    #[classmethod]
    fn build(
        class: &Bound<PyType>,
        weights: &Bound<PyAny>,
        costs: Integers<u32>,
    ) -> PyResult<Self> {
        let weights = weights::whole_numbers(weights)?;
        let (weights, costs) = (&*weights, &*costs);
        run(class.py(), ALWAYS_LONG, || {
            prefixcode::LetterCode::build(weights, costs, &Options::new())
        })
        .map(Self)
    }

    /// Load what `to_bytes` gave. More than `max_alphabet` symbols raise `LimitError`.
    #[classmethod]
    #[pyo3(signature = (data, *, max_alphabet = None))]
    fn from_bytes(class: &Bound<PyType>, data: Bytes, max_alphabet: Option<u64>) -> PyResult<Self> {
        let (data, options) = (&*data, load_options(max_alphabet));
        run(class.py(), ALWAYS_LONG, || prefixcode::LetterCode::deserialize(data, &options))
            .map(Self)
    }

    /// Give the code in the library's stored format, which pickle uses too.
    fn to_bytes<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        bytes_of(py, &run(py, self.0.alphabet(), || self.0.serialize())?)
    }

    /// Give the letters of the codewords of `symbols`, one in each byte.
    fn encode<'py>(
        &self,
        py: Python<'py>,
        symbols: Integers<u32>,
    ) -> PyResult<Bound<'py, PyBytes>> {
        let symbols = &*symbols;
        new_bytes(py, self.0.encode_bound(symbols.len()), |out| {
            run(py, symbols.len(), || self.0.encode(symbols, out))
        })
    }

    /// Decode all of `letters`, as an array of `uint32`.
    fn decode<'py>(&self, py: Python<'py>, letters: Integers<u8>) -> PyResult<Bound<'py, PyAny>> {
        let letters = &*letters;
        new_array(py, letters.len(), |out| {
            Ok(run(py, letters.len(), || self.0.decode(letters, out))?.produced)
        })
    }

    /// Give the letters of the codeword of `symbol`, or raise `SymbolError`.
    fn codeword(&self, symbol: &Bound<PyAny>) -> PyResult<Vec<u8>> {
        let id = one_integer(symbol)?;
        run(symbol.py(), 0, || self.0.codeword(id))
    }

    /// Give the total cost of the letters in the codeword of `symbol`.
    fn cost(&self, symbol: &Bound<PyAny>) -> PyResult<u64> {
        let id = one_integer(symbol)?;
        run(symbol.py(), 0, || self.0.cost(id))
    }

    /// The cost of each letter.
    #[getter]
    fn costs<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        PyTuple::new(py, self.0.costs())
    }

    /// The number of weights that the code was built from.
    #[getter]
    fn alphabet(&self) -> usize {
        self.0.alphabet()
    }

    /// How many symbols have a codeword.
    #[getter]
    fn used(&self) -> usize {
        self.0.used()
    }

    /// The bytes of memory that the code takes.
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
        let (used, letters, memory) = (self.used(), self.0.costs().len(), self.memory());
        format!(
            "<prefixcode.LetterCode: {used} codewords over {letters} letters, in {memory} bytes>"
        )
    }

    fn __reduce__<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyAny>> {
        reduce(this)
    }
}
