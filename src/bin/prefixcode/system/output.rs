//! A file that is written whole or not at all, or a stream that is written as it goes.
//!
//! A file is drafted in its target's folder and renamed once it is on the disk. On Linux the draft
//! has no name until then, so that no signal or crash can leave it behind.

use std::fs::{self, File, Metadata, Permissions};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use tempfile::{Builder, TempPath};

use super::{Input, as_file, explain, is_same_file, is_standard, terminal, unnamed};

/// Whether an output is fit for a terminal.
#[derive(Clone, Copy, PartialEq)]
pub enum Content {
    Text,
    Binary,
}

pub struct Output {
    name: String,
    writer: BufWriter<File>,
    /// `None` for a stream.
    draft: Option<Draft>,
    written: u64,
}

struct Draft {
    target: PathBuf,
    /// The draft's own name, if it has one. Dropping it removes the file.
    path: Option<TempPath>,
    replace: bool,
}

impl Output {
    /// Standard output, for text.
    pub fn standard() -> Result<Self> {
        Self::create(Path::new("-"), Content::Text, false, &[])
    }

    /// Prepares to write `path`, or standard output for `-`. It may be none of `inputs`, and only
    /// with `force` a file that exists.
    pub fn create(path: &Path, content: Content, force: bool, inputs: &[&Input]) -> Result<Self> {
        let standard = is_standard(path);
        let name = if standard { "standard output".into() } else { path.display().to_string() };
        let failed = |error| explain(error, "write", &name);
        let stream = standard.then(|| as_file(io::stdout())).transpose().map_err(failed)?;
        let existing = match stream.as_ref().map_or_else(|| fs::metadata(path), File::metadata) {
            Err(error) if error.kind() != io::ErrorKind::NotFound => bail!(failed(error)),
            found => found.ok(),
        };
        if let Some(existing) = &existing {
            ensure!(!existing.is_dir(), "{name} is a folder; name a file to write");
            let is_input = inputs.iter().any(|input| is_same_file(input.metadata(), existing));
            ensure!(!(existing.is_file() && is_input), "{name} is the input; name another output");
        }

        let (file, draft) = match (stream, &existing) {
            (Some(stream), _) => (stream, None),
            (None, Some(existing)) if !existing.is_file() || is_descriptor(path) => {
                ensure!(force || !is_disk(existing), exists(&name));
                // The shell opened a descriptor, and has already emptied it if it meant to.
                let file = File::options().write(true).append(existing.is_file()).open(path);
                (file.map_err(failed)?, None)
            }
            (None, _) => {
                ensure!(force || fs::symlink_metadata(path).is_err(), exists(&name));
                let target = follow_links(path);
                let (file, path) = open_draft(folder_of(&target)).map_err(failed)?;
                let permissions = match existing {
                    Some(existing) => existing.permissions(),
                    None => no_wider(file.metadata().map_err(failed)?.permissions(), inputs),
                };
                // Some file systems have no permissions to set.
                let _ = file.set_permissions(permissions);
                (file, Some(Draft { target, path, replace: force }))
            }
        };
        if file.is_terminal() {
            ensure!(
                content == Content::Text || force,
                "binary output would garble the terminal; use -o FILE, a pipe or --force"
            );
            terminal::end_progress();
        }
        Ok(Self { name, writer: BufWriter::with_capacity(1 << 16, file), draft, written: 0 })
    }

    /// The name to use in messages.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Puts the output in place and gives its size. Without this call a file is never seen.
    pub fn finish(mut self) -> Result<u64> {
        self.flush()?;
        if let Some(draft) = self.draft {
            match draft.publish(self.writer.get_ref()) {
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {
                    bail!(exists(&self.name))
                }
                outcome => outcome.map_err(|error| explain(error, "write", &self.name))?,
            }
        }
        Ok(self.written)
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let size = self.writer.write(bytes).map_err(|error| explain(error, "write", &self.name))?;
        self.written += size as u64;
        Ok(size)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush().map_err(|error| explain(error, "write", &self.name))
    }
}

impl Draft {
    fn publish(self, file: &File) -> io::Result<()> {
        file.sync_all()?;
        let path = match self.path {
            Some(path) => path,
            None => draft_names()
                .make_in(folder_of(&self.target), |path| unnamed::link(file, path))?
                .into_temp_path(),
        };
        let renamed = if self.replace {
            path.persist(&self.target)
        } else {
            path.persist_noclobber(&self.target)
        };
        renamed.map_err(|failure| failure.error)
    }
}

fn exists(name: &str) -> String {
    format!("{name} already exists; use --force to overwrite it")
}

fn draft_names() -> Builder<'static, 'static> {
    let mut names = Builder::new();
    names.prefix(".prefixcode-");
    names
}

fn open_draft(folder: &Path) -> io::Result<(File, Option<TempPath>)> {
    if let Some(file) = unnamed::open(folder) {
        return Ok((file, None));
    }
    let (file, path) = draft_names().make_in(folder, |path| File::create_new(path))?.into_parts();
    Ok((file, Some(path)))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The file that `path` leads to, even if it is not there yet, so that a link stays a link.
fn follow_links(path: &Path) -> PathBuf {
    let follow = |link: &PathBuf| Some(folder_of(link).join(fs::read_link(link).ok()?));
    // A loop of links has already failed to open; the bound is for one made since.
    std::iter::successors(Some(path.to_owned()), follow).take(64).last().unwrap_or_default()
}

/// Whether `path` names one of this process's open files, whatever is behind it.
fn is_descriptor(path: &Path) -> bool {
    ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc/self/fd"].iter().any(|at| path.starts_with(at))
}

#[cfg(unix)]
fn is_disk(metadata: &Metadata) -> bool {
    std::os::unix::fs::FileTypeExt::is_block_device(&metadata.file_type())
}

#[cfg(not(unix))]
fn is_disk(_: &Metadata) -> bool {
    false
}

/// `permissions` less what the input files deny to others, so that private data stays private.
#[cfg(unix)]
fn no_wider(permissions: Permissions, inputs: &[&Input]) -> Permissions {
    use std::os::unix::fs::PermissionsExt;
    let files = inputs.iter().map(|input| input.metadata()).filter(|input| input.is_file());
    let narrow = |mode, input: &Metadata| mode & (input.permissions().mode() | 0o700);
    Permissions::from_mode(files.fold(permissions.mode(), narrow))
}

#[cfg(not(unix))]
fn no_wider(permissions: Permissions, _: &[&Input]) -> Permissions {
    permissions
}
