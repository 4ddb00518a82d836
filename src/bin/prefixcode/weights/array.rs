//! Weights in a NumPy file: a vector of counts, or ids beside their counts as `numpy.unique` gives.

use anyhow::{Context, Result, bail, ensure};

use super::hints::{Column, ColumnChoice, Hints};
use super::number::{self, Decimal, DecimalMark};
use crate::symbols::Tally;
use crate::text::npy::{Dtype, Header};

const IF_DATA: &str = "to count the array's values instead, use --as npy";

pub fn read(bytes: &[u8], hints: &Hints) -> Result<Tally> {
    let header = Header::parse(bytes)?;
    let values = elements(&bytes[header.data_offset..], &header)?;
    let dimensions: Vec<u64> = header.shape.iter().copied().filter(|&size| size != 1).collect();
    let is_flat =
        matches!(hints.columns, Some(ColumnChoice::AllCells | ColumnChoice::OneCountPerLine));
    // `interleaved` says that each id is next to its count in the file. Otherwise one whole column
    // comes before the other.
    let interleaved = match dimensions[..] {
        [] | [_] => return Ok(Tally::numbered_from_zero(number::scale(&values))),
        _ if is_flat && !header.is_fortran_order => {
            return Ok(Tally::numbered_from_zero(number::scale(&values)));
        }
        [_, 2] if !is_flat => !header.is_fortran_order,
        [2, _] if !is_flat => header.is_fortran_order,
        _ => bail!(
            "is an array of shape {:?}, not a vector of counts or ids beside counts; if every \
             element is a count, save it in C order and use --columns all; {IF_DATA}",
            header.shape
        ),
    };
    let column = |which: usize| -> Vec<Decimal> {
        match interleaved {
            true => values.iter().copied().skip(which).step_by(2).collect(),
            false => values[which * values.len() / 2..][..values.len() / 2].to_vec(),
        }
    };
    let (symbols, counts) = match &hints.columns {
        Some(ColumnChoice::Given { symbol, count }) => {
            let position = |it: &Column| {
                it.find(&[]).filter(|&at| at < 2).context("the array's columns are 1 and 2")
            };
            (symbol.as_ref().map(position).transpose()?, position(count)?)
        }
        _ => (Some(0), 1),
    };
    let counts = number::scale(&column(counts));
    let Some(symbols) = symbols else { return Ok(Tally::numbered_from_zero(counts)) };
    let ids = column(symbols).into_iter().map(|id| u32::try_from(id.whole()?).ok());
    let tally = ids
        .collect::<Option<Vec<u32>>>()
        .map(|ids| Tally::of_numbers(ids.into_iter().zip(counts).collect()));
    tally.filter(|tally| tally.ids.is_sorted_by(|one, next| one < next)).with_context(|| {
        format!(
            "its first column is not a list of distinct ids; use --columns SYMBOL,COUNT; {IF_DATA}"
        )
    })
}

/// Every element of the array, in the order of the file.
fn elements(data: &[u8], header: &Header) -> Result<Vec<Decimal>> {
    let dtype = header.dtype;
    let is_supported = matches!(
        (dtype.letter, dtype.size),
        ('u' | 'i', 1 | 2 | 4 | 8) | ('f', 2 | 4 | 8) | ('b', 1)
    );
    ensure!(is_supported, "has the dtype {}{}, which holds no weights", dtype.letter, dtype.size);
    let size = header.count().saturating_mul(dtype.size as u64);
    ensure!(size <= data.len() as u64, "ends inside its array of {} elements", header.count());
    ensure!(size == data.len() as u64, "goes on after its first array; save one array in a file");
    let element = |(index, bytes): (usize, &[u8])| {
        let written = as_text(bytes, dtype);
        let value = Decimal::parse(&written, DecimalMark::Point);
        value
            .with_context(|| format!("element {index} is {written}, which is no weight; {IF_DATA}"))
    };
    data.chunks(dtype.size).enumerate().map(element).collect()
}

/// An element in the fewest digits that identify it, so that 0.1 and 0.2 stay exactly as 1 to 2.
fn as_text(bytes: &[u8], dtype: Dtype) -> String {
    let append = |bits: u64, byte: &u8| bits << 8 | u64::from(*byte);
    let bits = match dtype.is_big_endian {
        true => bytes.iter().fold(0, append),
        false => bytes.iter().rev().fold(0, append),
    };
    let unused = 64 - 8 * dtype.size;
    // Adding 0.0 turns -0.0 into 0.0.
    match (dtype.letter, dtype.size) {
        ('i', _) => (((bits << unused) as i64) >> unused).to_string(),
        ('f', 2) => format!("{:e}", half_precision(bits as u16) + 0.0),
        ('f', 4) => format!("{:e}", f32::from_bits(bits as u32) + 0.0),
        ('f', _) => format!("{:e}", f64::from_bits(bits) + 0.0),
        _ => bits.to_string(),
    }
}

/// The value of a 16-bit float: a sign, 5 bits of exponent and 10 of fraction.
fn half_precision(bits: u16) -> f64 {
    let fraction = f64::from(bits & 0x3ff);
    let magnitude = match bits >> 10 & 0x1f {
        0 => fraction * 2f64.powi(-24),
        0x1f => f64::NAN,
        exponent => (1024.0 + fraction) * 2f64.powi(i32::from(exponent) - 25),
    };
    if bits >> 15 == 1 { -magnitude } else { magnitude }
}
