//! A file or a pipe to read, whose first bytes can be looked at beforehand.
//!
//! Reading moves the progress bar. A pipe that must be read twice is first copied to a temporary
//! file, so it costs disk space and no memory.

use std::fs::{File, Metadata};
use std::io::{self, IsTerminal, Read, Seek, SeekFrom};
use std::path::Path;

use anyhow::{Context, Result};

use super::paths::{Descriptor, as_file, is_disk, is_standard};
use super::terminal;

/// How many bytes are read ahead, so that a command can tell what kind of input it has.
const HEAD_SIZE: u64 = 1 << 16;

pub struct Input {
    name: String,
    file: File,
    metadata: Metadata,
    /// Who may use the input. It is `None` for a pipe or a terminal that the shell passed on, whose
    /// permissions say nothing about the data.
    #[cfg(unix)]
    access: Option<super::access::Access>,
    /// Where the input starts in `file`, and its size, if it can be read again.
    span: Option<(u64, u64)>,
    head: Vec<u8>,
    /// How much of `head` has been handed out.
    served: usize,
}

impl Input {
    /// Opens `path`, or standard input for `-`.
    pub fn open(path: &Path) -> Result<Self> {
        let descriptor = Descriptor::named_by(path);
        let is_inherited = is_standard(path) || descriptor.is_some();
        let (name, file) = if is_standard(path) {
            ("standard input".to_owned(), as_file(io::stdin()))
        } else {
            // A socket, or a file that only the shell was allowed to open, cannot be opened again.
            let share = |error| descriptor.and_then(|it| it.share(path)).unwrap_or(Err(error));
            (path.display().to_string(), File::open(path).or_else(share))
        };
        let input = file.and_then(|file| Self::new(name.clone(), file, is_inherited));
        Ok(input.map_err(|error| explain(error, "read", &name))?)
    }

    /// `is_inherited` says that `file` is standard input or another descriptor from the shell.
    #[cfg_attr(not(unix), allow(unused_variables))]
    fn new(name: String, mut file: File, is_inherited: bool) -> io::Result<Self> {
        if file.is_terminal() {
            terminal::end_progress();
        }
        let metadata = file.metadata()?;
        // A file of size 0 may be one that the kernel makes up anew for each reading, as in /proc.
        // So it is treated like a pipe.
        let span = if metadata.is_file() && metadata.len() > 0 {
            let start = file.stream_position()?;
            Some((start, metadata.len().saturating_sub(start)))
        } else {
            None
        };
        let mut head = Vec::new();
        (&mut file).take(HEAD_SIZE).read_to_end(&mut head)?;
        let has_permissions = metadata.is_file() || is_disk(&metadata) || !is_inherited;
        Ok(Self {
            #[cfg(unix)]
            access: has_permissions.then(|| super::access::Access::of_input(&file, &metadata)),
            name,
            file,
            metadata,
            span,
            head,
            served: 0,
        })
    }

    /// The name to use in messages.
    pub fn name(&self) -> &str {
        &self.name
    }

    pub(super) fn metadata(&self) -> &Metadata {
        &self.metadata
    }

    #[cfg(unix)]
    pub(super) fn access(&self) -> Option<super::access::Access> {
        self.access
    }

    /// The first 64 KiB, or all of a shorter input.
    pub fn head(&self) -> &[u8] {
        &self.head
    }

    /// Whether [`Input::head`] is all there is.
    pub fn is_short(&self) -> bool {
        (self.head.len() as u64) < HEAD_SIZE
    }

    /// Names the pass that is about to start, for the progress bar.
    pub fn announce(&self, pass: &'static str) {
        terminal::stage(pass, self.span.map(|(_, size)| size));
    }

    /// Goes back to the start. A command that reads twice must also call this before its first
    /// pass, because that is when a pipe is copied.
    pub fn rewind(&mut self) -> Result<()> {
        if self.span.is_none() && !self.is_short() {
            self.announce("reading");
            let failed = |name: &str| {
                let folder = std::env::temp_dir();
                format!("cannot keep a copy of {name} in {} (TMPDIR)", folder.display())
            };
            let mut copy = tempfile::tempfile().with_context(|| failed(&self.name))?;
            let size = io::copy(self, &mut copy).with_context(|| failed(&self.name))?;
            (self.file, self.span) = (copy, Some((0, size)));
        }
        if let Some((start, _)) = self.span {
            let after_head = SeekFrom::Start(start + self.head.len() as u64);
            self.file.seek(after_head).map_err(|error| explain(error, "read", &self.name))?;
        }
        self.served = 0;
        Ok(())
    }

    pub fn read_all(&mut self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    /// Puts this input's name before an error about its content. An error of reading or writing
    /// names its file already, and is left as it is.
    pub fn blame(&self, error: anyhow::Error) -> anyhow::Error {
        if error.is::<io::Error>() { error } else { error.context(self.name.clone()) }
    }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let size = if self.served < self.head.len() || self.is_short() {
            let size = (&self.head[self.served..]).read(buffer)?;
            self.served += size;
            size
        } else {
            self.file.read(buffer).map_err(|error| explain(error, "read", &self.name))?
        };
        terminal::advance(size as u64);
        Ok(size)
    }
}

/// Adds to `error` what was being done. Its kind stays, so that `main` still knows a closed pipe.
pub(super) fn explain(error: io::Error, doing: &str, name: &str) -> io::Error {
    io::Error::new(error.kind(), format!("cannot {doing} {name}: {error}"))
}
