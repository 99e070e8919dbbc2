//! An output that appears whole or not at all, even if it is several files.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::{fmt, mem};

use flate2::Compression;
use flate2::write::GzEncoder;
use tempfile::TempPath;

use super::gzip;

/// A file that appears whole or not at all. Dropping it without [`commit`](Self::commit) leaves all files as they were.
///
/// A file that is replaced keeps its permissions and, where that is allowed, its owner. A link stays a link.
pub struct Output {
    sink: Sink,
    /// The file that was named, and then its companions. Empty for a stream.
    staged: Vec<Staged>,
    /// Files that must not outlive the old content.
    retired: Vec<PathBuf>,
    /// A database is changed where it lies, and this takes the place of the renaming.
    transaction: Option<Box<dyn FnOnce() -> io::Result<()> + Send>>,
    pub(crate) notices: Vec<String>,
}

enum Sink {
    Standard(io::Stdout),
    Plain(File),
    Gzipped(Box<GzEncoder<File>>),
}

/// A temporary file, and the name that it will take.
struct Staged {
    file: File,
    temporary: TempPath,
    target: PathBuf,
}

impl Output {
    /// An output to `path`, compressed if that ends in `.gz`. A device or a pipe is written at once.
    ///
    /// # Errors
    ///
    /// If no file can be made in its folder.
    pub fn create(path: impl AsRef<Path>) -> io::Result<Self> {
        let path = path.as_ref();
        Self::open(path, path.extension().is_some_and(|it| it.eq_ignore_ascii_case("gz")))
    }

    /// As [`create`](Self::create), but compressed if the file that is there is, whatever its name.
    ///
    /// # Errors
    ///
    /// As for [`create`](Self::create), and if there is no such file.
    pub fn replace(path: impl AsRef<Path>) -> io::Result<Self> {
        let mut start = Vec::new();
        File::open(&path)?.take(2).read_to_end(&mut start)?;
        Self::open(path.as_ref(), start == gzip::MAGIC)
    }

    /// Standard output, which is written at once.
    pub fn stdout() -> Self {
        Self::new(Sink::Standard(io::stdout()), None)
    }

    /// A file that is never committed, for a format that needs one on its way into a stream.
    pub(crate) fn scratch() -> io::Result<Self> {
        let (file, temporary) = tempfile::NamedTempFile::new()?.into_parts();
        let sink = Sink::Plain(file.try_clone()?);
        Ok(Self::new(sink, Some(Staged { file, temporary, target: PathBuf::new() })))
    }

    fn new(sink: Sink, staged: Option<Staged>) -> Self {
        let staged = Vec::from_iter(staged);
        Self { sink, staged, retired: Vec::new(), transaction: None, notices: Vec::new() }
    }

    fn open(path: &Path, is_compressed: bool) -> io::Result<Self> {
        // A device or a pipe must not be replaced, and a directory is refused here.
        if path.metadata().is_ok_and(|file| !file.is_file()) {
            return Ok(Self::new(Sink::Plain(OpenOptions::new().write(true).open(path)?), None));
        }
        let staged = Staged::new(path)?;
        let file = staged.file.try_clone()?;
        let sink = match is_compressed {
            true => Sink::Gzipped(Box::new(GzEncoder::new(file, Compression::default()))),
            false => Sink::Plain(file),
        };
        Ok(Self::new(sink, Some(staged)))
    }

    /// Puts the new files in place. Returns what else was changed, such as an index that was removed as stale.
    ///
    /// # Errors
    ///
    /// If something cannot be written or renamed. The old files are then as they were.
    pub fn commit(mut self) -> io::Result<Vec<String>> {
        match self.sink {
            Sink::Standard(mut stdout) => stdout.flush()?,
            Sink::Plain(_) => {}
            Sink::Gzipped(encoder) => drop(encoder.finish()?),
        }
        if let Some(commit) = self.transaction {
            return commit().map(|()| self.notices);
        }
        self.staged.iter().try_for_each(|staged| staged.file.sync_all())?;
        match (self.staged.len(), self.retired.len()) {
            (0, _) => {}
            (1, 0) => self.staged.remove(0).put_in_place().map(drop)?,
            _ => exchange(self.staged, self.retired)?,
        }
        Ok(self.notices)
    }

    /// Whether the bytes go straight into a file of our own, which the four methods below need.
    pub(crate) fn is_seekable(&self) -> bool {
        matches!(self.sink, Sink::Plain(_)) && !self.staged.is_empty()
    }

    pub(crate) fn file(&self) -> io::Result<File> {
        self.staged[0].file.try_clone()
    }

    pub(crate) fn temporary_path(&self) -> &Path {
        &self.staged[0].temporary
    }

    /// With links resolved. Empty for a scratch file.
    pub(crate) fn target(&self) -> &Path {
        &self.staged[0].target
    }

    pub(crate) fn companion(&mut self, path: &Path) -> io::Result<File> {
        self.staged.push(Staged::new(path)?);
        self.staged[self.staged.len() - 1].file.try_clone()
    }

    /// Removes a file with the commit, unless a new one takes its name.
    pub(crate) fn retire(&mut self, path: PathBuf) {
        let resolved = path.canonicalize().ok();
        if !self.staged.iter().any(|staged| Some(&staged.target) == resolved.as_ref()) {
            self.retired.push(path);
        }
    }

    pub(crate) fn commit_by(&mut self, commit: impl FnOnce() -> io::Result<()> + Send + 'static) {
        self.transaction = Some(Box::new(commit));
    }

    fn writer(&mut self) -> &mut dyn Write {
        match &mut self.sink {
            Sink::Standard(stdout) => stdout,
            Sink::Plain(file) => file,
            Sink::Gzipped(encoder) => encoder,
        }
    }
}

impl Staged {
    fn new(path: &Path) -> io::Result<Self> {
        let target = path.canonicalize().or_else(|_| std::path::absolute(path))?;
        let existing = target.metadata().ok();
        if existing.as_ref().is_some_and(|file| !file.is_file()) {
            return Err(io::Error::other(format!("{} is not a file", path.display())));
        }
        // Unlike a temporary file's, these are the permissions that any new file gets.
        let create =
            |path: &Path| OpenOptions::new().read(true).write(true).create_new(true).open(path);
        let folder = target.parent().unwrap_or(&target);
        let (file, temporary) =
            tempfile::Builder::new().prefix(".weakly-").make_in(folder, create)?.into_parts();
        if let Some(existing) = existing {
            #[cfg(unix)]
            keep_owner(&file, &existing);
            file.set_permissions(existing.permissions())?;
        }
        Ok(Self { file, temporary, target })
    }

    fn put_in_place(mut self) -> io::Result<PathBuf> {
        self.temporary.persist(&self.target)?;
        Ok(mem::take(&mut self.target))
    }
}

/// No system renames several files at once. The named file is the first to go aside and the last to come, so nobody can
/// open a mixed set, and a failure is undone. Only a crash leaves the old files aside, under names that end in theirs.
fn exchange(staged: Vec<Staged>, retired: Vec<PathBuf>) -> io::Result<()> {
    let (mut aside, mut placed) = (Vec::new(), Vec::new());
    let unique = staged[0].temporary.file_name().unwrap_or_default().to_owned();
    let old: Vec<_> = staged.iter().map(|staged| staged.target.clone()).chain(retired).collect();
    let attempt = || {
        for path in old.into_iter().filter(|path| path.symlink_metadata().is_ok()) {
            let name = [&*unique, path.file_name().unwrap_or_default()].join("-old-".as_ref());
            let spare = path.with_file_name(name);
            fs::rename(&path, &spare)?;
            aside.push((spare, path));
        }
        staged
            .into_iter()
            .rev()
            .try_for_each(|staged| staged.put_in_place().map(|path| placed.push(path)))
    };
    let outcome = attempt();
    if outcome.is_ok() {
        aside.iter().for_each(|(spare, _)| drop(fs::remove_file(spare)));
    } else {
        placed.iter().for_each(|path| drop(fs::remove_file(path)));
        aside.iter().rev().for_each(|(spare, path)| drop(fs::rename(spare, path)));
    }
    outcome
}

/// Only root may give a file away, but others may still keep its group. A failure leaves the file ours.
#[cfg(unix)]
fn keep_owner(file: &File, old: &fs::Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};
    let _ = fchown(file, Some(old.uid()), Some(old.gid()))
        .or_else(|_| fchown(file, None, Some(old.gid())));
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer().flush()
    }
}

impl fmt::Debug for Output {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let target = self.staged.first().map(|staged| &staged.target);
        f.debug_struct("Output").field("target", &target).finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failure_between_two_renames_is_undone() {
        let folder = tempfile::tempdir().unwrap();
        let paths = ["a.shp", "a.shx", "a.qix"].map(|name| folder.path().join(name));
        paths.iter().for_each(|path| fs::write(path, "old").unwrap());
        let mut output = Output::create(&paths[0]).unwrap();
        output.companion(&paths[1]).unwrap().write_all(b"new").unwrap();
        output.companion(&folder.path().join("a.prj")).unwrap();
        output.retire(paths[2].clone());
        fs::remove_file(output.temporary_path()).unwrap();
        output.commit().unwrap_err();
        assert!(paths.iter().all(|path| fs::read(path).unwrap() == b"old"));
        assert_eq!(folder.path().read_dir().unwrap().count(), 3);
    }
}
