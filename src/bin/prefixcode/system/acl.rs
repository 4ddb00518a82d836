//! POSIX access control lists, which give single users and groups their own rights to a file.
//! They are read on Linux, where a list is the extended attribute `system.posix_acl_access`.

#![cfg_attr(not(target_os = "linux"), allow(dead_code, unused_variables))]

use std::fs::File;
use std::path::Path;

const ATTRIBUTE: &str = "system.posix_acl_access";
/// The most that Linux stores in one extended attribute.
const LARGEST_ATTRIBUTE: usize = 1 << 16;

const NAMED_USER: u16 = 2;
const OWNING_GROUP: u16 = 4;
const NAMED_GROUP: u16 = 8;

/// The bytes of the attribute: a version in 4 bytes, and then entries. Each entry is a tag in 2
/// bytes, rights in 2, and the id of a user or a group in 4.
pub struct AccessList(Vec<u8>);

impl AccessList {
    /// What every member of the file's group may do, and what every user outside that group may do.
    ///
    /// On a file with a list, the mode's bits for the group are a `mask` that caps all entries. An
    /// entry can also give less than `others` get, and so keep one user out of a public file.
    pub fn least_allowed(&self, mask: u32, others: u32) -> (u32, u32) {
        let (mut group, mut others) = (mask, others);
        for entry in self.0.get(4..).unwrap_or_default().as_chunks::<8>().0 {
            let rights = u32::from(entry[2]) & mask;
            match u16::from_le_bytes([entry[0], entry[1]]) {
                // A named user may be inside the file's group or outside it.
                NAMED_USER => (group, others) = (group & rights, others & rights),
                OWNING_GROUP => group &= rights,
                NAMED_GROUP => others &= rights,
                _ => {}
            }
        }
        (group, others)
    }
}

pub fn of_file(file: &File) -> Option<AccessList> {
    #[cfg(target_os = "linux")]
    return read(|buffer| rustix::fs::fgetxattr(file, ATTRIBUTE, buffer).ok());
    #[cfg(not(target_os = "linux"))]
    None
}

pub fn of_path(path: &Path) -> Option<AccessList> {
    #[cfg(target_os = "linux")]
    return read(|buffer| rustix::fs::getxattr(path, ATTRIBUTE, buffer).ok());
    #[cfg(not(target_os = "linux"))]
    None
}

/// Takes the list off `file`, if it has one and the system allows it.
pub fn remove(file: &File) {
    #[cfg(target_os = "linux")]
    let _ = rustix::fs::fremovexattr(file, ATTRIBUTE);
}

fn read(fetch: impl FnOnce(&mut [u8]) -> Option<usize>) -> Option<AccessList> {
    let mut bytes = vec![0; LARGEST_ATTRIBUTE];
    let size = fetch(&mut bytes)?;
    bytes.truncate(size);
    Some(AccessList(bytes))
}
