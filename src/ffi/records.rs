//! Short records
