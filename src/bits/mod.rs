//! Bit reading and writing, rank and select, and CPU dispatch. Nothing here knows of codes.

mod order;

pub use order::BitOrder;
