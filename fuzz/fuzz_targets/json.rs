//! JSON as it comes, and cut at `|` into the values of an object: what imports must come back.
#![no_main]

use prefixcode::formats::json;

fn check(text: &[u8]) {
    let Ok(code) = json::import(text) else { return };
    let exported = json::export(&code).unwrap();
    let again = json::import(exported.as_bytes()).unwrap();
    assert_eq!(json::export(&again).unwrap(), exported);
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    check(data);
    let text = String::from_utf8_lossy(data);
    let names = ["lengths", "symbols", "codewords", "alphabet", "bit_order", "version"];
    let given = names.iter().zip(text.split('|')).filter(|(_, value)| !value.is_empty());
    let members: Vec<_> = given.map(|(name, value)| format!("\"{name}\":{value}")).collect();
    check(format!("{{{}}}", members.join(",")).as_bytes());
});
