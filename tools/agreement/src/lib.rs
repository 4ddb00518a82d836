//! C and Rust agree on every signature, constant and layout of the header.
//!
//! build.rs lists each as a name, its value in C and its value in Rust. A function or a field
//! whose types differ does not even compile.
#![cfg(test)]

use std::fmt::Debug;

#[allow(non_camel_case_types, dead_code, improper_ctypes, clippy::all)]
mod header {
    use prefixcode::ffi;
    include!(concat!(env!("OUT_DIR"), "/comparisons.rs"));
}

/// `known` is a name that must be among them, so that an empty list cannot pass.
fn assert_agree<T: PartialEq + Debug>(comparisons: &[(&str, T, T)], known: &str) {
    assert!(comparisons.iter().any(|(name, ..)| *name == known), "{known} was not compared");
    for (name, in_c, in_rust) in comparisons {
        assert_eq!(in_c, in_rust, "{name} differs between C and Rust");
    }
}

#[test]
fn each_declaration_links_to_the_function_of_its_type() {
    assert_agree(&header::functions(), "code_build");
}

#[test]
fn constants_have_the_same_values() {
    assert_agree(&header::constants(), "CODE_SCHEME_MATRIX_COMPACT");
}

#[test]
fn structs_have_the_same_layouts() {
    assert_agree(&header::layouts(), "offsetof(code_options_t, max_alphabet)");
}
