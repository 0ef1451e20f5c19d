//! The hidden files that are being written, so that an interrupt can remove them.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Called before a draft is made. The command line watches for interrupts from then on; a library sets no handler.
pub(crate) static BEFORE_DRAFT: OnceLock<fn()> = OnceLock::new();

fn drafts() -> MutexGuard<'static, Vec<PathBuf>> {
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes every draft. While the result is held, none is begun or finished.
pub(crate) fn discard_drafts() -> impl Sized {
    let mut drafts = drafts();
    drafts.drain(..).for_each(|path| drop(fs::remove_file(path)));
    drafts
}

/// A hidden file, which is removed unless it is finished.
pub(super) struct Draft {
    pub file: File,
    path: PathBuf,
}

impl Draft {
    pub fn new_in(folder: &Path) -> io::Result<Self> {
        BEFORE_DRAFT.get().inspect(|prepare| prepare());
        let mut drafts = drafts();
        // `File::create_new` gives the usual permissions, where tempfile's own would be private.
        let made = tempfile::Builder::new().prefix(".ugks-").make_in(folder, |name| File::create_new(name))?;
        let (file, path) = made.keep()?;
        drafts.push(path.clone());
        Ok(Self { file, path })
    }

    /// Puts the draft in the place of `target`.
    pub fn finish(self, target: &Path) -> io::Result<()> {
        self.file.sync_all()?;
        let mut drafts = drafts();
        fs::rename(&self.path, target)?;
        drafts.retain(|path| *path != self.path);
        Ok(())
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        drafts().extract_if(.., |path| *path == self.path).for_each(|path| drop(fs::remove_file(path)));
    }
}
