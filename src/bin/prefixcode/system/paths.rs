//! Where a path leads: through symbolic links to a file, or to a descriptor that is already open.

use std::fs::{self, File, Metadata};
use std::io;
use std::path::{Path, PathBuf};

/// Whether `path` is `-`, which stands for standard input or output.
pub fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// A standard stream as an unbuffered file.
#[cfg(unix)]
pub fn as_file(stream: impl std::os::fd::AsFd) -> io::Result<File> {
    stream.as_fd().try_clone_to_owned().map(File::from)
}

#[cfg(windows)]
pub fn as_file(stream: impl std::os::windows::io::AsHandle) -> io::Result<File> {
    stream.as_handle().try_clone_to_owned().map(File::from)
}

#[cfg(not(any(unix, windows)))]
pub fn as_file<S>(_stream: S) -> io::Result<File> {
    Err(io::ErrorKind::Unsupported.into())
}

/// Whether two names lead to one file. Only Unix can tell. Elsewhere an input is still readable to
/// its end, because an output takes its name only once it is whole.
pub fn is_same_file(_one: &Metadata, _other: &Metadata) -> bool {
    #[cfg(unix)]
    {
        use std::os::unix::fs::MetadataExt;
        (_one.dev(), _one.ino()) == (_other.dev(), _other.ino())
    }
    #[cfg(not(unix))]
    false
}

/// Whether the file is a block device, such as a disk, whose contents writing would destroy.
pub fn is_disk(_metadata: &Metadata) -> bool {
    #[cfg(unix)]
    return std::os::unix::fs::FileTypeExt::is_block_device(&_metadata.file_type());
    #[cfg(not(unix))]
    false
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// `path`, and then each path that the symbolic link before it holds.
fn chain_of_links(path: &Path) -> impl Iterator<Item = PathBuf> {
    let follow = |link: &PathBuf| Some(folder_of(link).join(fs::read_link(link).ok()?));
    // The bound ends a loop of links, which then fails to open.
    std::iter::successors(Some(path.to_owned()), follow).take(64)
}

/// The file that `path` leads to, even if it is not there yet, so that a link stays a link.
pub fn follow_links(path: &Path) -> PathBuf {
    chain_of_links(path).last().unwrap_or_default()
}

/// An open descriptor that a path names, as `/dev/stdout` and `/proc/self/fd/3` do.
pub struct Descriptor {
    number: i32,
    /// Whether it is listed under this process, and not under another such as the shell.
    is_ours: bool,
}

impl Descriptor {
    /// The descriptor that `path` names, however it is spelled and through any links.
    pub fn named_by(path: &Path) -> Option<Self> {
        chain_of_links(path).find_map(|step| {
            let number: i32 = step.file_name()?.to_str()?.parse().ok()?;
            let folder = fs::canonicalize(folder_of(&step)).ok()?;
            // On Linux, /dev/fd is a link into /proc. On other systems it is a folder of its own.
            let in_proc = folder.starts_with("/proc") && folder.ends_with("fd");
            let is_ours = folder == Path::new("/dev/fd")
                || fs::canonicalize("/proc/self").is_ok_and(|us| folder.starts_with(us));
            (in_proc || folder == Path::new("/dev/fd")).then_some(Self { number, is_ours })
        })
    }

    /// A handle that shares the descriptor's position, which opening `path` again would not.
    ///
    /// Another process's descriptor is within reach only if we inherited it under the same number,
    /// as with the shell's `/proc/$$/fd/1`. Otherwise the result is `None`.
    pub fn share(&self, path: &Path) -> Option<io::Result<File>> {
        #[cfg(unix)]
        let shared = super::kernel::inherited_descriptor(self.number);
        #[cfg(not(unix))]
        let shared: io::Result<File> =
            Err(io::Error::other(format!("no descriptor {}", self.number)));
        let is_named = |file: &File| match (file.metadata(), fs::metadata(path)) {
            (Ok(ours), Ok(named)) => is_same_file(&ours, &named),
            _ => false,
        };
        (self.is_ours || shared.as_ref().is_ok_and(is_named)).then_some(shared)
    }
}
