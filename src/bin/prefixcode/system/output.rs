//! A file that is written whole or not at all, or a stream that is written as it goes.

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;

use anyhow::{Result, bail, ensure};

use super::draft::Draft;
use super::input::{Input, explain};
use super::paths::{Descriptor, as_file, follow_links, is_disk, is_same_file, is_standard};
use super::terminal;

/// Whether an output is fit for a terminal.
#[derive(Clone, Copy, PartialEq)]
pub enum Content {
    Text,
    Binary,
}

pub struct Output {
    name: String,
    writer: BufWriter<File>,
    /// `None` for a stream, which is written in place.
    draft: Option<Draft>,
    /// Whether the draft may replace a file.
    force: bool,
    written: u64,
}

impl Output {
    /// Standard output, for text.
    pub fn standard() -> Result<Self> {
        Self::create(Path::new("-"), Content::Text, false, &[])
    }

    /// Prepares to write `path`, or standard output for `-`. A path that leads to one of `inputs`
    /// is refused, and so is a file that exists, unless `force` is set.
    pub fn create(path: &Path, content: Content, force: bool, inputs: &[&Input]) -> Result<Self> {
        let standard = is_standard(path);
        let name = if standard { "standard output".into() } else { path.display().to_string() };
        let failed = |error| explain(error, "write", &name);
        let descriptor = if standard { None } else { Descriptor::named_by(path) };
        let stream = match &descriptor {
            Some(descriptor) => descriptor.share(path),
            None => standard.then(|| as_file(io::stdout())),
        };
        let stream = stream.transpose().map_err(failed)?;
        let existing = match stream.as_ref().map_or_else(|| fs::metadata(path), File::metadata) {
            Err(error) if error.kind() != io::ErrorKind::NotFound => bail!(failed(error)),
            found => found.ok(),
        };
        if let Some(existing) = &existing {
            ensure!(!existing.is_dir(), "{name} is a folder; name a file to write");
            let is_input = inputs.iter().any(|input| is_same_file(input.metadata(), existing));
            let holds_data = existing.is_file() || is_disk(existing);
            ensure!(!(holds_data && is_input), "{name} is the input; name another output");
        }

        let (file, draft) = match (stream, &existing) {
            (Some(stream), _) => (stream, None),
            // A device or a named pipe is written in place. So is a file that another process has
            // open, since that process would never see a new file under the same name.
            (None, Some(existing)) if !existing.is_file() || descriptor.is_some() => {
                ensure!(force || !(existing.is_file() || is_disk(existing)), exists(&name));
                let file = File::options().write(true).append(existing.is_file()).open(path);
                (file.map_err(failed)?, None)
            }
            (None, _) => {
                ensure!(force || fs::symlink_metadata(path).is_err(), exists(&name));
                let (file, draft) =
                    Draft::open(follow_links(path), inputs, existing.as_ref()).map_err(failed)?;
                (file, Some(draft))
            }
        };
        if file.is_terminal() {
            ensure!(
                content == Content::Text || force,
                "binary output would garble the terminal; use -o FILE, a pipe or --force"
            );
            terminal::end_progress();
        }
        Ok(Self { name, writer: BufWriter::with_capacity(1 << 16, file), draft, force, written: 0 })
    }

    /// The name to use in messages.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Puts the output in place and gives its size. Without this call a file is never seen.
    pub fn finish(mut self) -> Result<u64> {
        self.flush()?;
        if let Some(draft) = self.draft {
            match draft.publish(self.writer.get_ref(), self.force) {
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

fn exists(name: &str) -> String {
    format!("{name} already exists; use --force to overwrite it")
}
