//! Arrays in one call
