//! An output that appears whole or not at all, even if it is several files.

use std::fmt;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use flate2::Compression;
use flate2::write::GzEncoder;

use super::cleanup::{Temporary, uninterrupted};
use super::gzip;
use super::place::{self, Place};
use super::stamp::{Stamp, Watched};

/// A file that appears whole or not at all. Dropping it without [`commit`](Self::commit) leaves all files as they were.
///
/// A file that is replaced keeps its permissions and, where that is allowed, its owner. A link stays a link, even one that
/// leads nowhere yet. A read-only file is never replaced.
pub struct Output {
    sink: Sink,
    /// The file that was named, and then its companions. Empty for a stream.
    staged: Vec<Staged>,
    /// Files that must not outlive the old content.
    retired: Vec<PathBuf>,
    /// The input's files, if this replaces it.
    watched: Vec<Watched>,
    /// Why nothing may be written.
    refusal: Option<&'static str>,
    /// For a database that is changed in place: committing runs this instead of renaming a file.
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
    temporary: Temporary,
    target: PathBuf,
}

impl Output {
    /// An output to `path`, compressed if that ends in `.gz`. A device, a pipe or a descriptor such as `/dev/stdout` is
    /// written at once, as it is.
    ///
    /// # Errors
    ///
    /// If the file is read-only, or no file can be made in its folder.
    pub fn create(path: impl AsRef<Path>) -> io::Result<Self> {
        let path = path.as_ref();
        Self::open(path, path.extension().is_some_and(|it| it.eq_ignore_ascii_case("gz")))
    }

    /// As [`create`](Self::create), but compressed if the file that is there is, whatever its name. That file must
    /// stay as it is until the commit.
    ///
    /// # Errors
    ///
    /// As for [`create`](Self::create), and if there is no such file.
    pub fn replace(path: impl AsRef<Path>) -> io::Result<Self> {
        let (old, mut start) = (Watched::at(path.as_ref())?, Vec::new());
        File::open(&path)?.take(2).read_to_end(&mut start)?;
        Ok(Self { watched: vec![old], ..Self::open(path.as_ref(), start == gzip::MAGIC)? })
    }

    /// Standard output, which is written at once.
    pub fn stdout() -> Self {
        Self::new(Sink::Standard(io::stdout()), None)
    }

    /// A file that is never committed, for a format that needs one on its way into a stream.
    pub(crate) fn scratch() -> io::Result<Self> {
        let (file, temporary) = Temporary::file()?;
        let sink = Sink::Plain(file.try_clone()?);
        Ok(Self::new(sink, Some(Staged { file, temporary, target: PathBuf::new() })))
    }

    fn new(sink: Sink, staged: Option<Staged>) -> Self {
        Self {
            sink,
            staged: Vec::from_iter(staged),
            retired: Vec::new(),
            watched: Vec::new(),
            refusal: None,
            transaction: None,
            notices: Vec::new(),
        }
    }

    fn open(path: &Path, is_compressed: bool) -> io::Result<Self> {
        let staged = match Place::of(path)? {
            Place::Open(file) => return Ok(Self::new(Sink::Plain(file), None)),
            Place::Name(target) => Staged::new(target)?,
        };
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
    /// If something cannot be written or renamed, or the output replaces an input that another program has changed. The
    /// old files are then as they were.
    pub fn commit(mut self) -> io::Result<Vec<String>> {
        self.writer()?;
        match self.sink {
            Sink::Standard(mut stdout) => stdout.flush()?,
            Sink::Plain(_) => {}
            Sink::Gzipped(encoder) => drop(encoder.finish()?),
        }
        if let Some(commit) = self.transaction {
            return commit().map(|()| self.notices);
        }
        self.staged.iter().try_for_each(|staged| staged.file.sync_all())?;
        let linked = self.staged.iter().filter(|staged| place::has_hard_links(&staged.target));
        self.notices.extend(linked.map(|staged| {
            let name = staged.target.file_name().unwrap_or_default().display();
            format!("{name} had other names (hard links), which keep the old content")
        }));
        uninterrupted(|| {
            self.watched.iter().try_for_each(Watched::ensure_unchanged)?;
            match (&self.staged[..], &self.retired[..]) {
                ([], _) => Ok(()),
                ([only], []) => only.put_in_place(),
                (staged, retired) => exchange(staged, retired),
            }
        })?;
        Ok(self.notices)
    }

    /// Guards the files that the output is made from: the one that was named, and then any beside it.
    pub(crate) fn protect(&mut self, input: &[Watched]) {
        let Some(Staged { target, .. }) = self.staged.first() else {
            let stream = self.sink.identity();
            if stream.is_some() && input.iter().any(|file| file.stamp.identity == stream) {
                self.refusal =
                    Some("the output is redirected into the input; name the file with -o");
            }
            return;
        };
        match input.iter().position(|file| file.path == *target) {
            None => {}
            Some(0) => self.watched.extend_from_slice(input),
            Some(_) => self.refusal = Some("the output is a part of the input; name another file"),
        }
    }

    /// Whether the bytes go straight into a file of our own, which the four methods below need.
    pub(crate) fn is_seekable(&self) -> bool {
        matches!(self.sink, Sink::Plain(_)) && !self.staged.is_empty()
    }

    pub(crate) fn file(&self) -> io::Result<File> {
        self.staged[0].file.try_clone()
    }

    pub(crate) fn temporary_path(&self) -> &Path {
        self.staged[0].temporary.path()
    }

    /// With links resolved. Empty for a scratch file.
    pub(crate) fn target(&self) -> &Path {
        &self.staged[0].target
    }

    pub(crate) fn companion(&mut self, path: &Path) -> io::Result<File> {
        let Place::Name(target) = Place::of(path)? else {
            return Err(io::Error::other(format!("{} is not a file", path.display())));
        };
        self.staged.push(Staged::new(target)?);
        self.staged[self.staged.len() - 1].file.try_clone()
    }

    /// Removes a file with the commit, unless a new one takes its name.
    pub(crate) fn retire(&mut self, path: PathBuf) -> io::Result<()> {
        let resolved = path.canonicalize().ok();
        if !self.staged.iter().any(|staged| Some(&staged.target) == resolved.as_ref()) {
            place::ensure_writable(&path)?;
            self.retired.push(path);
        }
        Ok(())
    }

    pub(crate) fn commit_by(&mut self, commit: impl FnOnce() -> io::Result<()> + Send + 'static) {
        self.transaction = Some(Box::new(commit));
    }

    fn writer(&mut self) -> io::Result<&mut dyn Write> {
        if let Some(refusal) = self.refusal {
            return Err(io::Error::other(refusal));
        }
        Ok(match &mut self.sink {
            Sink::Standard(stdout) => stdout,
            Sink::Plain(file) => file,
            Sink::Gzipped(encoder) => encoder,
        })
    }
}

impl Sink {
    fn identity(&self) -> Option<[u64; 2]> {
        let file = match self {
            #[cfg(unix)]
            Self::Standard(stdout) => {
                &File::from(std::os::fd::AsFd::as_fd(stdout).try_clone_to_owned().ok()?)
            }
            Self::Plain(file) => file,
            _ => return None,
        };
        Stamp::of(&file.metadata().ok()?).identity
    }
}

impl Staged {
    fn new(target: PathBuf) -> io::Result<Self> {
        place::ensure_writable(&target)?;
        let (file, temporary) = Temporary::file_in(target.parent().unwrap_or(&target))?;
        if let Ok(old) = target.metadata() {
            place::inherit(&file, &target, &old)?;
        }
        Ok(Self { file, temporary, target })
    }

    fn put_in_place(&self) -> io::Result<()> {
        fs::rename(self.temporary.path(), &self.target)
    }
}

/// No system renames several files at once. The named file is the first to go aside and the last to come, so nobody can
/// open a mixed set, and a failure is undone. Only a crash leaves the old files aside, under names that end in theirs.
fn exchange(staged: &[Staged], retired: &[PathBuf]) -> io::Result<()> {
    let (mut aside, mut placed) = (Vec::new(), Vec::new());
    let unique = staged[0].temporary.path().file_name().unwrap_or_default();
    let old = staged.iter().map(|staged| &staged.target).chain(retired);
    let attempt = || {
        for path in old.filter(|path| path.symlink_metadata().is_ok()) {
            let name = [unique, path.file_name().unwrap_or_default()].join("-old-".as_ref());
            let spare = path.with_file_name(name);
            fs::rename(path, &spare)?;
            aside.push((spare, path));
        }
        staged
            .iter()
            .rev()
            .try_for_each(|staged| staged.put_in_place().map(|()| placed.push(&staged.target)))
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

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer()?.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer()?.flush()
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
        output.retire(paths[2].clone()).unwrap();
        fs::remove_file(output.temporary_path()).unwrap();
        output.commit().unwrap_err();
        assert!(paths.iter().all(|path| fs::read(path).unwrap() == b"old"));
        assert_eq!(folder.path().read_dir().unwrap().count(), 3);
    }
}
