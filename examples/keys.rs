//! A sorted map that holds its keys compressed, and scans a prefix without decoding to compare.
//!
//!     cargo run --example keys

use std::collections::BTreeMap;
use std::ops::Bound::{Excluded, Included, Unbounded};

use prefixcode::{Keys, Options, Result};

fn main() -> Result<()> {
    let mut rows = Vec::new();
    for city in ["lagos", "lima", "lisbon", "oslo", "osaka"] {
        for day in 0..28 * 12 {
            rows.push(format!("weather/{city}/{:02}-{:02}", 1 + day / 28, 1 + day % 28));
        }
    }

    // Train on a sample, and keep the dictionary with the data: other dictionaries give other
    // bytes.
    let stored = Keys::build(rows.iter().step_by(10), Keys::DEFAULT_MEMORY)?.serialize()?;
    let keys = Keys::deserialize(&stored, &Options::new())?;

    let mut index = BTreeMap::new();
    for (number, row) in rows.iter().enumerate() {
        let mut encoded = vec![0; keys.encode_bound(row.len())];
        let size = keys.encode(row.as_bytes(), &mut encoded)?;
        encoded.truncate(size);
        index.insert(encoded, number);
    }
    let plain: usize = rows.iter().map(String::len).sum();
    let encoded: usize = index.keys().map(Vec::len).sum();
    println!("{} keys shrink from {plain} to {encoded} bytes", rows.len());

    let (lower, upper) = keys.prefix_bounds(b"weather/lima/03-0")?;
    for (encoded, number) in index.range((Included(lower), upper.map_or(Unbounded, Excluded))) {
        let mut key = vec![0; keys.decode_bound(encoded.len())];
        let size = keys.decode(encoded, &mut key)?;
        println!("{} is row {number}", String::from_utf8_lossy(&key[..size]));
    }
    Ok(())
}
