//! Arrays in one call.
