//! The header of a NumPy `.npy` file, in versions 1 to 3 of the format.
//!
//! The file starts with `\x93NUMPY`, two bytes of version, and the size of a Python dict such as
//! `{'descr': '<u2', 'fortran_order': False, 'shape': (3, 4), }`. The elements follow the dict.

use anyhow::{Context, Result, bail, ensure};

use super::literal::{self, Form};
use super::show::excerpt;

const MAGIC: &[u8] = b"\x93NUMPY";
const DAMAGED: &str = "its NumPy header is damaged";

pub struct Header {
    /// How many bytes of the file come before the first element.
    pub data_offset: usize,
    pub dtype: Dtype,
    /// The size of each dimension.
    pub shape: Vec<u64>,
    /// Whether the first index varies fastest in the file. In C order, the last does.
    pub is_fortran_order: bool,
}

/// The type of the elements.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dtype {
    /// NumPy's letter: `b` for bool, `i` for signed, `u` for unsigned, `f` for floating point, `c`
    /// for complex, `m` and `M` for times, or `S`, `U` and `V` for texts and raw bytes.
    pub letter: char,
    /// The size of one element in bytes.
    pub size: usize,
    pub is_big_endian: bool,
}

/// Whether a file that starts with `head` says that it is a NumPy array.
pub fn is_npy(head: &[u8]) -> bool {
    head.starts_with(MAGIC)
}

impl Header {
    /// Reads the header at the start of `head`. Arrays of records or of objects are an error.
    pub fn parse(head: &[u8]) -> Result<Self> {
        let cut = "ends inside its NumPy header";
        let (dict_size, rest) = match *head.strip_prefix(MAGIC).context("is not a NumPy file")? {
            [1, _, a, b, ref rest @ ..] => (u32::from_le_bytes([a, b, 0, 0]), rest),
            [2 | 3, _, a, b, c, d, ref rest @ ..] => (u32::from_le_bytes([a, b, c, d]), rest),
            [version @ (0 | 4..), ..] => {
                bail!("has version {version} of NumPy's format, not 1 to 3")
            }
            _ => bail!(cut),
        };
        let dict = rest.get(..dict_size as usize).context(cut)?;
        let text = String::from_utf8_lossy(dict);
        let values = literal::parse(&text, 1, false).context(DAMAGED)?;
        let Some(Form::Map(members)) = values.first().map(|it| &it.form) else { bail!(DAMAGED) };
        let member = |name: &str| {
            let found = members.iter().find(|(key, _)| key.text() == Some(name));
            found.map(|(_, value)| value).context(DAMAGED)
        };

        let Form::List(dimensions) = &member("shape")?.form else { bail!(DAMAGED) };
        // Python 2 wrote long integers with an L.
        let sizes = dimensions.iter().map(|it| it.text()?.trim_end_matches('L').parse().ok());
        let description = member("descr")?.text().context("is a NumPy array of records")?;
        Ok(Self {
            data_offset: head.len() - rest.len() + dict.len(),
            dtype: Dtype::parse(description)?,
            shape: sizes.collect::<Option<_>>().context(DAMAGED)?,
            is_fortran_order: member("fortran_order")?.text() == Some("True"),
        })
    }

    /// How many elements the array has, or `u64::MAX` if the shape claims more.
    pub fn count(&self) -> u64 {
        self.shape.iter().fold(1, |count, &size| count.saturating_mul(size))
    }
}

impl Dtype {
    /// Reads a description such as `<u2`, `|b1` or `<M8[ns]`.
    fn parse(description: &str) -> Result<Self> {
        let mut letters = description.trim_start_matches(['<', '>', '|', '=']).chars();
        let letter = letters.next().context(DAMAGED)?;
        ensure!(letter != 'O', "is a NumPy array of Python objects, which only Python can read");
        let number = letters.as_str().split('[').next().and_then(|it| it.parse::<u16>().ok());
        let number =
            number.with_context(|| format!("has the unknown dtype {}", excerpt(description)))?;
        // The number in a `U` type counts characters of four bytes.
        let size = usize::from(number) * if letter == 'U' { 4 } else { 1 };
        Ok(Self { letter, size, is_big_endian: description.starts_with('>') })
    }
}
