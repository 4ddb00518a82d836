//! Random codes, and tables in a room of just the right size.

use fastrand::Rng;
use prefixcode::flat::{DecodingTable, EncodingTable, TableSpec};
use prefixcode::{BitOrder, Code, Result};

pub const ORDERS: [BitOrder; 2] = [BitOrder::MsbFirst, BitOrder::LsbFirst];

/// The lengths of a random tree with up to `count` leaves of up to `longest` bits, from bushy to
/// deep, shuffled among some unused symbols. Half of the codes are incomplete.
pub fn lengths(rng: &mut Rng, count: usize, longest: u8) -> Vec<u8> {
    let (mut leaves, depth_bias) = (vec![1, 1], rng.u32(0..4));
    for _ in 2..count {
        let leaf =
            if rng.u32(0..4) < depth_bias { leaves.len() - 1 } else { rng.usize(..leaves.len()) };
        if leaves[leaf] < longest {
            leaves[leaf] += 1;
            leaves.push(leaves[leaf]);
        }
    }
    rng.shuffle(&mut leaves);
    if rng.bool() {
        leaves.truncate(rng.usize(..leaves.len()));
    }
    leaves.extend(vec![0; rng.usize(..20)]);
    rng.shuffle(&mut leaves);
    leaves
}

/// The room that `fill` asks for when it is given none. It is full of ones, as a used room may be.
pub fn room_for(fill: impl Fn(&mut [u64]) -> Result<()>) -> Vec<u64> {
    vec![u64::MAX; fill(&mut []).unwrap_err().needed().unwrap()]
}

pub fn decoding_room(code: &Code, spec: &TableSpec<'_>) -> Vec<u64> {
    room_for(|room| DecodingTable::from_code(code, spec, room).map(drop))
}

pub fn encoding_room(code: &Code, spec: &TableSpec<'_>) -> Vec<u64> {
    room_for(|room| EncodingTable::from_code(code, spec, room).map(drop))
}
