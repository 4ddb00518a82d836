//! `prefixcode._native`: the compiled half of the Python package. The doc comments of what it
//! exports become Python's docstrings, and the tests run their examples.
//!
//! `buffer` borrows Python's memory, `integers` turns arguments into slices, `call` runs the
//! library without the GIL, and `output` makes the results. Each other module wraps one part of the
//! library. Only `buffer` and `output` have unsafe code.

mod adaptive;
mod arrays;
mod buffer;
mod call;
mod code;
mod frames;
mod header;
mod integers;
mod keys;
mod letters;
mod output;
mod records;
mod sequence;
mod tables;
mod weights;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use pyo3::prelude::*;
    use pyo3::types::PyTuple;

    #[pymodule_export]
    use crate::{
        adaptive::{AdaptiveDecoder, AdaptiveEncoder},
        arrays::{compress, decompress, decompress_range},
        code::Code,
        keys::Keys,
        letters::LetterCode,
        sequence::Sequence,
    };

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        // Without NumPy, the import fails here, and not a later call that makes an array.
        module.py().import("numpy")?;
        let schemes = prefixcode::Scheme::all().map(prefixcode::Scheme::name);
        module.add("SCHEMES", PyTuple::new(module.py(), schemes)?)?;
        module.add("__version__", prefixcode::VERSION)
    }
}
