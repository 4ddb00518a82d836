//! The class `Sequence`.

use pyo3::exceptions::{PyIndexError, PyOverflowError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyBytes, PyDict, PyInt, PyList, PySlice, PyType};

use crate::buffer::{Buffer, Bytes, Dtype};
use crate::call::{ALWAYS_LONG, load_options, reduce, reserved, run, support};
use crate::integers::{Integers, one_integer};
use crate::output::{bytes_of, new_array};

/// Whether `argument` is one number, and not a list or an array of them.
fn is_scalar(argument: &Bound<PyAny>) -> bool {
    argument.is_instance_of::<PyInt>() || argument.len().is_err() && argument.try_iter().is_err()
}

/// A read-only sequence of ids that is held near its entropy and queried in place.
///
/// It is indexed by an integer, a slice or an array of positions. Positions and ranks count from 0.
///
/// >>> ids = prefixcode.Sequence([7, 4_000_000_000, 7, 3, 7, 3])
/// >>> len(ids), ids[1], ids[-1], ids[2:5].tolist()
/// (6, 4000000000, 3, [7, 3, 7])
/// >>> ids.rank(7, 4), ids.select(3, 1), ids.most_common(1)
/// (2, 5, [(7, 3)])
#[pyclass(frozen, sequence, module = "prefixcode")]
pub struct Sequence(prefixcode::Sequence);

#[pymethods]
impl Sequence {
    #[new]
    fn new(py: Python, symbols: Integers<u32>) -> PyResult<Self> {
        let symbols = &*symbols;
        run(py, symbols.len(), || prefixcode::Sequence::build(symbols)).map(Self)
    }

    /// Load what `to_bytes` gave. More than `max_alphabet` distinct ids raise `LimitError`.
    #[classmethod]
    #[pyo3(signature = (data, *, max_alphabet = None))]
    fn from_bytes(class: &Bound<PyType>, data: Bytes, max_alphabet: Option<u64>) -> PyResult<Self> {
        let (data, options) = (&*data, load_options(max_alphabet));
        run(class.py(), ALWAYS_LONG, || prefixcode::Sequence::deserialize(data, &options)).map(Self)
    }

    /// Give the sequence in the library's stored format, which pickle uses too.
    fn to_bytes<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        bytes_of(py, &run(py, ALWAYS_LONG, || self.0.serialize())?)
    }

    /// Count the occurrences of `symbol` before `position`.
    ///
    /// If either argument is an array, the result is one too, and each query is several times
    /// faster.
    fn rank<'py>(
        &self,
        symbol: &Bound<'py, PyAny>,
        position: &Bound<'py, PyAny>,
    ) -> PyResult<Bound<'py, PyAny>> {
        self.query(symbol, position, prefixcode::Sequence::rank, prefixcode::Sequence::rank_batch)
    }

    /// Give the position of occurrence number `rank` of `symbol`. It takes arrays as `rank` does.
    fn select<'py>(
        &self,
        symbol: &Bound<'py, PyAny>,
        rank: &Bound<'py, PyAny>,
    ) -> PyResult<Bound<'py, PyAny>> {
        self.query(symbol, rank, prefixcode::Sequence::select, prefixcode::Sequence::select_batch)
    }

    /// Count the occurrences of `symbol`.
    fn count(&self, symbol: &Bound<PyAny>) -> PyResult<u64> {
        let id = one_integer(symbol)?;
        run(symbol.py(), 0, || self.0.rank(id, self.0.len()))
    }

    /// Give the first position of `symbol`, or raise `ValueError`.
    fn index(&self, symbol: &Bound<PyAny>) -> PyResult<u64> {
        let id = one_integer(symbol)?;
        run(symbol.py(), 0, || self.0.select(id, 0))
    }

    /// Give how often each id occurs from `start` to `stop`, in a dict in the order of the ids.
    #[pyo3(signature = (start = 0, stop = None))]
    fn counts<'py>(
        &self,
        py: Python<'py>,
        start: u64,
        stop: Option<u64>,
    ) -> PyResult<Bound<'py, PyDict>> {
        let range = start..stop.unwrap_or(self.0.len());
        let all = PyDict::new(py);
        let counts = run(py, self.0.distinct(), || self.0.counts(range))?;
        counts.into_iter().try_for_each(|(symbol, count)| all.set_item(symbol, count))?;
        Ok(all)
    }

    /// Give the `n` commonest ids from `start` to `stop` with their counts, as a `Counter` does.
    #[pyo3(signature = (n, start = 0, stop = None))]
    fn most_common<'py>(
        &self,
        py: Python<'py>,
        n: usize,
        start: u64,
        stop: Option<u64>,
    ) -> PyResult<Bound<'py, PyList>> {
        let range = start..stop.unwrap_or(self.0.len());
        PyList::new(py, run(py, self.0.distinct(), || self.0.most_frequent(range, n))?)
    }

    /// How many different ids occur.
    #[getter]
    fn distinct(&self) -> usize {
        self.0.distinct()
    }

    /// The bytes of memory that the sequence takes.
    #[getter]
    fn memory(&self) -> usize {
        self.0.memory()
    }

    fn __len__(&self) -> PyResult<usize> {
        Ok(isize::try_from(self.0.len())? as usize)
    }

    fn __getitem__<'py>(&self, index: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let py = index.py();
        if let Ok(slice) = index.cast::<PySlice>() {
            let slice = slice.indices(self.__len__()? as isize)?;
            if slice.step == 1 {
                return self.extract(py, slice.start as u64, slice.slicelength);
            }
            let positions = (slice.start, slice.stop, slice.step);
            return self.__getitem__(&py.import("numpy")?.call_method1("arange", positions)?);
        }
        if is_scalar(index) {
            let position = index.extract::<i64>().map_err(|error| {
                match error.is_instance_of::<PyOverflowError>(py) {
                    true => self.out_of_range(),
                    false => error,
                }
            })?;
            let position = self.position(position)?;
            return Ok(run(py, 0, || self.0.access(position))?.into_pyobject(py)?.into_any());
        }
        // NumPy would take booleans for a mask, and they must not pass for the positions 0 and 1.
        let starts_with_bool = index.get_item(0).is_ok_and(|it| it.is_instance_of::<PyBool>());
        if starts_with_bool || Buffer::of(index).and_then(|it| it.dtype()) == Some(Dtype::Bool) {
            return Err(PyTypeError::new_err("a mask is no index here; pass np.flatnonzero(mask)"));
        }
        let indices = index.extract::<Integers<i64>>()?;
        let mut positions = reserved(indices.len())?;
        indices.iter().try_for_each(|&index| self.position(index).map(|it| positions.push(it)))?;
        let count = positions.len();
        new_array(py, count, |out| {
            run(py, count, || self.0.access_batch(&positions, out).map(|()| count))
        })
    }

    fn __iter__<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyAny>> {
        support(this.py(), "in_pieces")?.call1((this,))
    }

    fn __contains__(&self, symbol: &Bound<PyAny>) -> bool {
        self.count(symbol).is_ok_and(|count| count > 0)
    }

    #[pyo3(signature = (dtype = None, copy = None))]
    fn __array__<'py>(
        &self,
        py: Python<'py>,
        dtype: Option<Bound<'py, PyAny>>,
        copy: Option<bool>,
    ) -> PyResult<Bound<'py, PyAny>> {
        if copy == Some(false) {
            return Err(PyValueError::new_err(
                "a Sequence is compressed, so an array of it is a copy",
            ));
        }
        let array = self.extract(py, 0, self.__len__()?)?;
        py.import("numpy")?.call_method1("asarray", (array, dtype))
    }

    fn __eq__(&self, py: Python, other: &Self) -> PyResult<bool> {
        self.to_bytes(py)?.as_any().eq(other.to_bytes(py)?)
    }

    fn __hash__(&self, py: Python) -> PyResult<isize> {
        self.to_bytes(py)?.hash()
    }

    fn __repr__(&self) -> String {
        let (size, distinct, memory) = (self.0.len(), self.distinct(), self.memory());
        format!("<prefixcode.Sequence: {size} ids, {distinct} distinct, in {memory} bytes>")
    }

    fn __reduce__<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyAny>> {
        reduce(this)
    }
}

/// The signatures of the library's `rank` and `select`, for one query and for a batch.
type Query = fn(&prefixcode::Sequence, u32, u64) -> prefixcode::Result<u64>;
type BatchQuery = fn(&prefixcode::Sequence, &[u32], &[u64], &mut [u64]) -> prefixcode::Result<()>;

impl Sequence {
    fn out_of_range(&self) -> PyErr {
        PyIndexError::new_err(format!("index out of range for a sequence of {} ids", self.0.len()))
    }

    /// The position that a Python index stands for. A negative one counts from the end.
    fn position(&self, index: i64) -> PyResult<u64> {
        let start = if index < 0 { self.0.len() } else { 0 };
        start
            .checked_add_signed(index)
            .filter(|&it| it < self.0.len())
            .ok_or_else(|| self.out_of_range())
    }

    fn extract<'py>(
        &self,
        py: Python<'py>,
        start: u64,
        count: usize,
    ) -> PyResult<Bound<'py, PyAny>> {
        new_array(py, count, |out| run(py, count, || self.0.extract(start, out).map(|()| count)))
    }

    fn query<'py>(
        &self,
        symbol: &Bound<'py, PyAny>,
        number: &Bound<'py, PyAny>,
        single: Query,
        batch: BatchQuery,
    ) -> PyResult<Bound<'py, PyAny>> {
        let py = symbol.py();
        let (symbols, numbers): (Integers<u32>, Integers<u64>) =
            match (is_scalar(symbol), is_scalar(number)) {
                (true, true) => {
                    let (symbol, number) = (one_integer(symbol)?, one_integer(number)?);
                    return Ok(run(py, 0, || single(&self.0, symbol, number))?
                        .into_pyobject(py)?
                        .into_any());
                }
                (true, false) => {
                    let numbers: Integers<u64> = number.extract()?;
                    (Integers::repeated(symbol, numbers.len())?, numbers)
                }
                (false, is_one_number) => {
                    let symbols: Integers<u32> = symbol.extract()?;
                    let numbers = if is_one_number {
                        Integers::repeated(number, symbols.len())?
                    } else {
                        number.extract()?
                    };
                    (symbols, numbers)
                }
            };
        let (symbols, numbers, count) = (&*symbols, &*numbers, symbols.len());
        new_array(py, count, |out| {
            run(py, count, || batch(&self.0, symbols, numbers, out).map(|()| count))
        })
    }
}
