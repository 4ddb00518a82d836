//! What the fuzz targets share. Run one with `cargo +nightly fuzz run TARGET`.

/// Caps the kernel by a byte of the input. Outside a fuzzing build it does nothing.
pub fn choose_kernel(choice: u8) {
    #[cfg(fuzzing)]
    prefixcode::fuzzing::choose_kernel(choice);
    let _ = choice;
}

/// `body` in a valid envelope of version 1, so that it reaches the parser behind the checksum.
pub fn seal(magic: &[u8; 4], body: &[u8]) -> Vec<u8> {
    let mut stored = [&magic[..], &[1]].concat();
    let mut size = body.len();
    while size >= 0x80 {
        stored.push(size as u8 | 0x80);
        size >>= 7;
    }
    stored.push(size as u8);
    stored.extend(body);
    stored.extend(crc32fast::hash(&stored).to_le_bytes());
    stored
}

/// The body of an undamaged stored object, to mutate and [`seal`] again.
pub fn body(stored: &[u8]) -> &[u8] {
    let size_bytes = 1 + stored[5..].iter().take_while(|&&byte| byte >= 0x80).count();
    &stored[5 + size_bytes..stored.len() - 4]
}
