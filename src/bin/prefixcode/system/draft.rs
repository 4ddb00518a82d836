//! A file that is being written, and that takes its target's name only once it is whole.
//!
//! The draft lies in the target's folder, so that renaming it is one atomic step. On Linux it has
//! no name until then, so that no signal or crash can leave it behind.

use std::fs::{File, Metadata};
use std::io;
use std::path::{Path, PathBuf};

use tempfile::{Builder, TempPath};

use super::input::Input;
use super::paths::folder_of;
use super::{memory, unnamed};

pub struct Draft {
    target: PathBuf,
    /// The draft's own name, if it has one. Dropping the name removes the file.
    path: Option<TempPath>,
}

impl Draft {
    /// Opens an empty draft that gives nobody access which `inputs`, or the `replaced` file at
    /// `target`, deny.
    #[cfg_attr(not(unix), allow(unused_variables))]
    pub fn open(
        target: PathBuf,
        inputs: &[&Input],
        replaced: Option<&Metadata>,
    ) -> io::Result<(File, Self)> {
        let folder = folder_of(&target);
        let (file, path, usual) = match unnamed::open(folder) {
            Some(file) => {
                let usual = file.metadata()?.permissions();
                (file, None, usual)
            }
            None => {
                // Anyone who opened a named draft before it was restricted could go on reading it.
                // So the draft starts private, and an empty trial file shows which permissions a
                // new file usually gets in this folder.
                let trial = draft_names().make_in(folder, |path| File::create_new(path))?;
                let usual = trial.as_file().metadata()?.permissions();
                drop(trial);
                let (file, path) = draft_names().make_in(folder, create_private)?.into_parts();
                memory::remove_if_out_of_memory(&path);
                (file, Some(path), usual)
            }
        };
        #[cfg(unix)]
        {
            let usual_mode = std::os::unix::fs::PermissionsExt::mode(&usual);
            let inputs: Vec<_> = inputs.iter().filter_map(|input| input.access()).collect();
            let replaced = replaced.map(|metadata| (target.as_path(), metadata));
            super::access::restrict(&file, usual_mode, &inputs, replaced);
        }
        Ok((file, Self { target, path }))
    }

    /// Flushes `file` to the disk and gives it the target's name. If another file has taken that
    /// name meanwhile, that is an error unless `replace` is set.
    pub fn publish(self, file: &File, replace: bool) -> io::Result<()> {
        file.sync_all()?;
        let path = match self.path {
            Some(path) => path,
            None => draft_names()
                .make_in(folder_of(&self.target), |path| unnamed::link(file, path))?
                .into_temp_path(),
        };
        let renamed =
            if replace { path.persist(&self.target) } else { path.persist_noclobber(&self.target) };
        renamed.map_err(|failure| failure.error)
    }
}

fn draft_names() -> Builder<'static, 'static> {
    let mut names = Builder::new();
    names.prefix(".prefixcode-");
    names
}

fn create_private(path: &Path) -> io::Result<File> {
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options.write(true).create_new(true).open(path)
}
