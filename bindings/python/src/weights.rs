//! Builds a `Code` from Python's arguments: its weights or its data, its scheme and its options.

use prefixcode::{BitOrder, Code, Options, Scheme};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyMapping};

use crate::call::{ArgumentError, reserved, run, zeros};
use crate::integers::Integers;

/// An array with an entry for every id may be this many times as long as what it stands for. Past
/// that, data is counted by sorting it, and a code is built from a list of the ids that occur.
const DENSE_RATIO: usize = 8;

pub fn scheme(name: &str) -> PyResult<Scheme> {
    name.parse().map_err(|_| {
        let names: Vec<&str> = Scheme::all().map(Scheme::name).collect();
        ArgumentError::new_err(format!(
            "unknown scheme {name:?}; choose one of {}",
            names.join(", ")
        ))
    })
}

pub fn bit_order(name: &str) -> PyResult<BitOrder> {
    match name {
        "msb" => Ok(BitOrder::MsbFirst),
        "lsb" => Ok(BitOrder::LsbFirst),
        _ => Err(ArgumentError::new_err(format!("bit_order is \"msb\" or \"lsb\", not {name:?}"))),
    }
}

/// The library's options for the keyword arguments that every way of building a code takes.
pub fn options(keywords: Option<&Bound<'_, PyDict>>) -> PyResult<Options> {
    let mut options = Options::new();
    for (name, value) in keywords.into_iter().flatten() {
        let set: fn(Options, u32) -> Options = match name.extract()? {
            "bit_order" => {
                options = options.bit_order(bit_order(value.extract()?)?);
                continue;
            }
            "max_length" => Options::max_length,
            "cache_bytes" => Options::cache_bytes,
            "cut_depth" => Options::cut_depth,
            "jump_bits" => Options::jump_bits,
            "short_length" => Options::short_length,
            other => {
                return Err(PyTypeError::new_err(format!("unexpected keyword argument {other:?}")));
            }
        };
        options = set(options, value.extract()?);
    }
    Ok(options)
}

/// Whole-number weights. Probabilities are refused, with a message that says how to scale them.
pub fn whole_numbers<'py>(weights: &Bound<'py, PyAny>) -> PyResult<Integers<'py, u64>> {
    weights.extract().map_err(|error: PyErr| {
        match error.is_instance_of::<PyTypeError>(weights.py()) {
            true => PyTypeError::new_err(format!(
                "weights are whole numbers ({}); scale probabilities first, as in \
                 np.ceil(p * 2**40).astype(np.uint64)",
                error.value(weights.py())
            )),
            false => error,
        }
    })
}

/// The best code for `weights`: a mapping from ids, a list beside `symbols`, or a list by id.
pub fn build<'py>(
    weights: &Bound<'py, PyAny>,
    symbols: Option<Integers<'py, u32>>,
    scheme: Scheme,
    options: &Options,
) -> PyResult<Code> {
    let py = weights.py();
    let (symbols, weights) = match (weights.cast::<PyMapping>(), symbols) {
        (Ok(_), Some(_)) => {
            return Err(PyTypeError::new_err("give a mapping or symbols, not both"));
        }
        (Ok(map), None) => (Some(map.keys()?.extract()?), whole_numbers(map.values()?.as_any())?),
        (Err(_), symbols) => (symbols, whole_numbers(weights)?),
    };
    let (symbols, weights) = (symbols.as_deref(), &*weights);
    run(py, weights.len(), || match symbols {
        Some(symbols) => Code::build_sparse(symbols, weights, scheme, options),
        None => Code::build(weights, scheme, options),
    })
}

/// The best code for `data`. Its memory follows the number of distinct ids, and not their size.
pub fn build_for_data(
    py: Python<'_>,
    data: &[u32],
    scheme: Scheme,
    options: &Options,
) -> PyResult<Code> {
    let size = data.len();
    let alphabet = run(py, size, || Ok(data.iter().max().map_or(0, |&id| u64::from(id) + 1)))?;
    let (mut ids, mut counts);
    if alphabet <= (size.saturating_mul(DENSE_RATIO) as u64).min(1 << 30) {
        counts = zeros::<u64>(alphabet as usize)?;
        let used = run(py, size, || {
            prefixcode::histogram(data, &mut counts)?;
            Ok(counts.iter().filter(|&&count| count > 0).count())
        })?;
        if used.saturating_mul(DENSE_RATIO) >= counts.len() {
            return run(py, size, || Code::build(&counts, scheme, options));
        }
        ids = reserved(used)?;
        run(py, size, || {
            ids.extend((0..).zip(&counts).filter(|(_, count)| **count > 0).map(|(id, _)| id));
            counts.retain(|&count| count > 0);
            Ok(())
        })?;
    } else {
        ids = reserved(size)?;
        let used = run(py, size, || {
            ids.extend_from_slice(data);
            ids.sort_unstable();
            Ok(ids.chunk_by(u32::eq).count())
        })?;
        counts = reserved(used)?;
        run(py, size, || {
            counts.extend(ids.chunk_by(u32::eq).map(|run| run.len() as u64));
            ids.dedup();
            Ok(())
        })?;
    }
    run(py, size, || Code::build_sparse(&ids, &counts, scheme, options))
}
