//! What a process must undo before it ends. Each step is taken when its owner is dropped, or else by [`clean_up`].

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

type Steps = BTreeMap<u64, Box<dyn FnOnce() + Send>>;

static STEPS: Mutex<Steps> = Mutex::new(BTreeMap::new());
static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Says that the process is about to end: from now on, no [`Output`](crate::Output) can be made or committed.
///
/// This only sets a flag, so a signal handler may call it. It should, since the same signal may end the program that
/// feeds a pipe, and the input would then pass for complete.
pub fn interrupt() {
    IS_INTERRUPTED.store(true, Ordering::SeqCst);
}

/// Calls [`interrupt`], waits for any commit that has begun, removes all temporary files of this crate, and rolls back
/// its open transactions.
///
/// It is for a process that will end without dropping its readers and outputs. Call it from an ordinary thread, not from
/// a signal handler. This crate installs none.
pub fn clean_up() {
    interrupt();
    let mut steps = steps();
    while let Some((_, step)) = steps.pop_last() {
        step();
    }
}

fn steps() -> MutexGuard<'static, Steps> {
    STEPS.lock().unwrap_or_else(PoisonError::into_inner)
}

fn steps_unless_interrupted() -> io::Result<MutexGuard<'static, Steps>> {
    Some(steps())
        .filter(|_| !IS_INTERRUPTED.load(Ordering::SeqCst))
        .ok_or_else(|| io::Error::other("the process was interrupted"))
}

/// Does all of `work` before any [`clean_up`], or none of it. It must neither make nor drop an [`Undo`].
pub(crate) fn uninterrupted<T>(work: impl FnOnce() -> io::Result<T>) -> io::Result<T> {
    let _steps = steps_unless_interrupted()?;
    work()
}

/// Takes its step when it is dropped.
#[derive(Debug)]
pub(crate) struct Undo(u64);

impl Undo {
    /// `make` runs [`uninterrupted`], and returns what it made with the step that undoes that.
    pub fn after<T, S: FnOnce() + Send + 'static>(
        make: impl FnOnce() -> io::Result<(T, S)>,
    ) -> io::Result<(T, Self)> {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        let mut steps = steps_unless_interrupted()?;
        let ((made, step), number) = (make()?, NEXT.fetch_add(1, Ordering::Relaxed));
        steps.insert(number, Box::new(step));
        Ok((made, Self(number)))
    }
}

impl Drop for Undo {
    fn drop(&mut self) {
        // The lock is held to the end, or the process might not wait for the step.
        let mut steps = steps();
        if let Some(step) = steps.remove(&self.0) {
            step();
        }
    }
}

/// The name of a temporary file or folder. Whatever still has that name is removed with it.
#[derive(Debug)]
pub(crate) struct Temporary {
    path: PathBuf,
    _removal: Undo,
}

impl Temporary {
    const PREFIX: &str = ".weakly-";

    /// In the system's folder, and for this user alone.
    pub fn file() -> io::Result<(File, Self)> {
        Self::file_by(|builder| builder.tempfile())
    }

    /// With the permissions that any new file gets.
    pub fn file_in(folder: &Path) -> io::Result<(File, Self)> {
        Self::file_by(|builder| builder.make_in(folder, |path| File::create_new(path)))
    }

    fn file_by(
        make: impl FnOnce(&tempfile::Builder<'_, '_>) -> io::Result<tempfile::NamedTempFile>,
    ) -> io::Result<(File, Self)> {
        let ((file, path), _removal) = Undo::after(|| {
            let (file, path) = make(tempfile::Builder::new().prefix(Self::PREFIX))?.keep()?;
            Ok(((file, path.clone()), move || drop(fs::remove_file(path))))
        })?;
        Ok((file, Self { path, _removal }))
    }

    /// For this user alone. Files in it must be made [`uninterrupted`].
    pub fn folder() -> io::Result<Self> {
        let (path, _removal) = Undo::after(|| {
            let mut builder = tempfile::Builder::new();
            #[cfg(unix)]
            builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700));
            let folder = builder.prefix(Self::PREFIX).tempdir()?;
            Ok((folder.path().to_owned(), move || drop(folder)))
        })?;
        Ok(Self { path, _removal })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::fs::PermissionsExt;

    use super::Temporary;

    #[test]
    fn what_is_in_the_system_s_folder_is_private_and_goes() {
        for temporary in [Temporary::file().unwrap().1, Temporary::folder().unwrap()] {
            let path = temporary.path().to_owned();
            assert_eq!(path.metadata().unwrap().permissions().mode() & 0o077, 0);
            drop(temporary);
            assert!(!path.exists());
        }
    }
}
