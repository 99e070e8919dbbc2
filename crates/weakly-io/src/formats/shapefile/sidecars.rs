//! The files beside a `.shp`, whose names may differ from its own in letter case.

use std::path::{Path, PathBuf};

pub(super) struct Sidecars(Vec<PathBuf>);

impl Sidecars {
    /// Looks beside the file that a link leads to. Some stores link each part to a blob of its own, so if nothing is
    /// there, it looks beside the link.
    pub fn of(shapes: &Path) -> Self {
        let resolved = shapes.canonicalize().ok().map(|path| Self::beside(&path));
        let has_parts =
            |found: &Self| ["shx", "dbf"].iter().any(|extension| found.find(extension).is_some());
        resolved.filter(has_parts).unwrap_or_else(|| Self::beside(shapes))
    }

    fn beside(shapes: &Path) -> Self {
        let folded = |path: &Path| Some(path.file_stem()?.to_string_lossy().to_lowercase());
        let folder = shapes
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty())
            .unwrap_or(Path::new("."));
        let (stem, listed) = (folded(shapes), folder.read_dir().into_iter().flatten().flatten());
        let mut alike: Vec<_> =
            listed.map(|entry| entry.path()).filter(|path| folded(path) == stem).collect();
        alike.sort();
        // `A.dbf` is not ours if there is an `A.shp` as well as our `a.shp`.
        let is_anothers = |path: &Path| {
            let is_its_shapes = |other: &PathBuf| {
                other.file_stem() == path.file_stem() && has_extension(other, "shp")
            };
            path.file_stem() != shapes.file_stem() && alike.iter().any(is_its_shapes)
        };
        // The usual names come first. They also serve in a folder that cannot be listed.
        let usual = ["shx", "dbf", "cpg", "prj", "SHX", "DBF", "CPG", "PRJ", "shp.xml"]
            .map(|extension| shapes.with_extension(extension));
        Self(
            usual
                .into_iter()
                .chain(alike.iter().filter(|path| !is_anothers(path)).cloned())
                .collect(),
        )
    }

    pub fn find(&self, extension: &str) -> Option<PathBuf> {
        self.0.iter().find(|path| has_extension(path, extension) && path.is_file()).cloned()
    }
}

/// An extension may have several parts.
pub(super) fn has_extension(path: &Path, extension: &str) -> bool {
    let name = path.as_os_str().as_encoded_bytes();
    let (before, end) = name.split_at(name.len().saturating_sub(extension.len()));
    before.ends_with(b".") && end.eq_ignore_ascii_case(extension.as_bytes())
}
