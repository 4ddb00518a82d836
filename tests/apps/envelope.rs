//! Opening and sealing the envelope of a stored object, to forge what is inside.

use prefixcode::{ErrorKind, Result};

pub fn number(value: u64) -> Vec<u8> {
    if value < 0x80 {
        vec![value as u8]
    } else {
        [vec![value as u8 | 0x80], number(value >> 7)].concat()
    }
}

pub fn seal(magic: &[u8; 4], body: &[u8]) -> Vec<u8> {
    let checked = [&magic[..], &[1], &number(body.len() as u64), body].concat();
    [&checked[..], &crc32fast::hash(&checked).to_le_bytes()].concat()
}

pub fn body(stored: &[u8]) -> &[u8] {
    let last_of_size = 5 + stored[5..].iter().position(|&byte| byte < 0x80).unwrap();
    &stored[last_of_size + 1..stored.len() - 4]
}

/// Every flipped bit, every cut, a byte too many, and a newer version.
pub fn check_damage_is_refused(stored: &[u8], load: impl Fn(&[u8]) -> Result<()>) {
    let kind = |bytes: &[u8]| load(bytes).unwrap_err().kind();
    load(stored).unwrap();
    for at in 0..stored.len() {
        assert_eq!(kind(&stored[..at]), ErrorKind::Truncated);
        for bit in 0..8 {
            let mut flipped = stored.to_vec();
            flipped[at] ^= 1 << bit;
            assert!(load(&flipped).is_err(), "bit {bit} of byte {at}");
        }
    }
    assert_eq!(kind(&[stored, &[0]].concat()), ErrorKind::Corrupt);
    assert_eq!(kind(&[&stored[..4], &[2], &stored[5..]].concat()), ErrorKind::Unsupported);
}
