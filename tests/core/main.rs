//! One seeded suite over every scheme and both bit orders, checked against naive coders.

mod caches;
mod cases;
mod codes;
mod cursors;
mod document;
mod fixtures;
mod frames;
mod golden;
mod naive;
mod plain;
mod random;
mod resumable;
mod stored;
