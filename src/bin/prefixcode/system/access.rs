//! Who may use an output file: nobody whom an input, or the file that it replaces, kept out.
//!
//! A mode means something only together with an owner and a group. Mode 640 in group `staff` lets
//! `staff` read, so an output of mode 640 in another group would let in people whom the input kept
//! out. The output therefore takes over the input's group where it can. Where it cannot, a member
//! of the output's group may or may not be in the input's. So the output's group and others both
//! get only what the input gave to both: 640 becomes 600, and 644 stays.
//!
//! The set-user-id, set-group-id and sticky bits are never carried over to new contents.

use std::fs::{File, Metadata, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
use std::path::Path;

use super::acl;

const READ: u32 = 4;
const EXECUTE: u32 = 1;

/// What one file allows to users other than its owner, as the bits read, write and execute.
#[derive(Clone, Copy)]
pub struct Access {
    owner_id: u32,
    group_id: u32,
    /// What every member of the file's group may do.
    group: u32,
    /// What every user outside that group may do.
    others: u32,
}

impl Access {
    /// The access to an input. Whoever may read the input could make a program of it, so the right
    /// to read counts as the right to execute too. That is why decoding over a program leaves it
    /// executable.
    pub fn of_input(file: &File, metadata: &Metadata) -> Self {
        let access = Self::new(metadata, acl::of_file(file));
        let widen = |bits: u32| if bits & READ == 0 { bits } else { bits | EXECUTE };
        Self { group: widen(access.group), others: widen(access.others), ..access }
    }

    fn new(metadata: &Metadata, list: Option<acl::AccessList>) -> Self {
        // The owner of this file may be one of the output's group or others. So neither class is
        // allowed more than that owner is.
        let owner = metadata.mode() >> 6 & 7;
        let (mut group, mut others) = (metadata.mode() >> 3 & owner, metadata.mode() & owner);
        if let Some(list) = list {
            (group, others) = list.least_allowed(group, others);
        }
        Self { owner_id: metadata.uid(), group_id: metadata.gid(), group, others }
    }

    fn everyone(&self) -> u32 {
        self.group & self.others
    }

    /// The most permission bits for group and others that an output in the group `group_id` may
    /// have. `None` is a group that is not known.
    fn widest_mode(&self, group_id: Option<u32>) -> u32 {
        if group_id == Some(self.group_id) {
            self.group << 3 | self.others
        } else {
            self.everyone() << 3 | self.everyone()
        }
    }
}

/// Gives `draft` its owner, group and mode, before anything is written to it.
///
/// `usual_mode` is what a new file gets in its folder, and `replaced` is the file whose place it
/// will take. A step that the system refuses leaves the draft narrower, never wider, except on file
/// systems that have no permissions at all.
pub fn restrict(
    draft: &File,
    usual_mode: u32,
    inputs: &[Access],
    replaced: Option<(&Path, &Metadata)>,
) {
    let old = replaced.map(|(path, metadata)| Access::new(metadata, acl::of_path(path)));
    // An input's group is worth taking over only if it decides who may read the input.
    let selective_input = inputs.iter().find(|input| (input.group ^ input.others) & READ != 0);
    if let Some(model) = old.as_ref().or(selective_input) {
        let _ = fchown(draft, None, Some(model.group_id));
    }

    // A folder may hand its access list to each new file, and the group's bits then apply to every
    // user on that list. The replaced file did not let those users in, so its successor drops the
    // list. A new file keeps it, and counts as being in no known group.
    if old.is_some() {
        acl::remove(draft);
    }
    let has_list = acl::of_file(draft).is_some();
    let group_id = draft.metadata().ok().filter(|_| !has_list).map(|metadata| metadata.gid());
    let wanted = replaced.map_or(usual_mode, |(_, metadata)| metadata.mode()) & 0o777;
    let narrow = |mode: u32, source: &Access| mode & (0o700 | source.widest_mode(group_id));
    let mode = inputs.iter().chain(&old).fold(wanted, narrow);
    let _ = draft.set_permissions(Permissions::from_mode(mode));

    // Only root can give a file away. The old owner gets it back unless an input kept that user
    // out.
    if let Some(Access { owner_id, .. }) = old
        && inputs.iter().all(|input| input.owner_id == owner_id || input.everyone() & READ != 0)
    {
        let _ = fchown(draft, Some(owner_id), None);
    }
}
