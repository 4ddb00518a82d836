//! Where a file's symbols are, and of which kind: a NumPy file has a header before them.

use std::path::Path;

use anyhow::{Result, ensure};

use super::kind::Kind;
use crate::text::npy::{self, Dtype, Header};

#[derive(Clone, Copy)]
pub struct Layout {
    pub kind: Kind,
    /// The bytes before the first symbol. They are kept as they are.
    pub header_size: usize,
    /// Whether bytes after the last whole symbol are kept as they are. If the user named the kind,
    /// they show that it is the wrong one, and are an error instead.
    pub keeps_tail: bool,
    is_npy: bool,
}

impl From<Kind> for Layout {
    fn from(kind: Kind) -> Self {
        Self { kind, header_size: 0, keeps_tail: false, is_npy: false }
    }
}

impl Layout {
    /// The layout of the NumPy file that starts with `head`. An array whose elements are not
    /// numbers, or whose header cannot be read, is taken as bytes, so that it still comes back.
    pub fn of_npy(head: &[u8]) -> Result<Self> {
        ensure!(npy::is_npy(head), "is not a NumPy file; --as can name another kind");
        let (kind, header_size) = match Header::parse(head) {
            Ok(header) => (kind_of(header.dtype), header.data_offset),
            Err(_) => (Kind::Bytes, 0),
        };
        Ok(Self { kind, header_size, keeps_tail: true, is_npy: true })
    }

    /// The layout that suits a file at `path` which starts with `head`.
    pub fn guess(path: &Path, head: &[u8]) -> Self {
        let arrays = [Kind::I8, Kind::I16, Kind::I32, Kind::I64, Kind::U64];
        match (Kind::from_extension(path), Self::of_npy(head), Kind::named_by(path, &arrays)) {
            (None, Ok(layout), _) => layout,
            (None, _, Some(kind)) => Self { keeps_tail: true, ..kind.into() },
            _ => Kind::guess(path, head).into(),
        }
    }

    /// The value of `--as` that gives this layout.
    pub fn name(&self) -> &'static str {
        if self.is_npy { "npy" } else { self.kind.name() }
    }

    pub fn is_array_by_default(&self) -> bool {
        self.is_npy || self.kind.is_array_by_default()
    }
}

/// The kind of integer that a NumPy element is read as. A floating-point number gives its bits.
fn kind_of(dtype: Dtype) -> Kind {
    let (width, is_signed) = match dtype.letter {
        'i' | 'm' | 'M' => (dtype.size, true),
        'u' | 'b' | 'f' => (dtype.size, false),
        // A complex number is two floats, and a Unicode string is code points of four bytes.
        'c' => (dtype.size / 2, false),
        'U' => (4, false),
        _ => (1, false),
    };
    Kind::of_integers(width, is_signed, dtype.is_big_endian).unwrap_or(Kind::Bytes)
}
