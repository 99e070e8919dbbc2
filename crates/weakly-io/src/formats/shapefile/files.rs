//! A shapefile as files in a folder, and the new set of files.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::frames::Shapes;
use super::rewrite::Rewrite;
use super::sidecars::{Sidecars, has_extension};
use super::{INDEXES, stale_index};
use crate::Format;
use crate::driver::{Dataset, Edit, Notes, Opened, Original, Patcher, Source};
use crate::model::error::{Error, Result};
use crate::shared::output::Output;
use crate::shared::source_file::SourceFile;

/// The attributes with their memos and indexes, and the CRS. One of these that the input lacks must not stay beside the
/// output.
const PARTS: [&str; 12] =
    ["dbf", "prj", "cpg", "qpj", "dbt", "fpt", "ain", "aih", "ixs", "mxs", "idm", "ind"];
/// Metadata and style. Beside the output they may be those of another file of that name.
const DESCRIPTIONS: [&str; 3] = ["shp.xml", "qmd", "qml"];

pub(super) fn open(Source { input, file, options, warnings, .. }: Source<'_>) -> Result<Opened> {
    let shapes = Shapes::open(input, file, options, warnings)?;
    let dataset = Dataset { crs: shapes.crs.clone(), ..Dataset::new(Format::Shapefile) };
    let files = file
        .map(|path| Ok(Arc::new(Files { named: path.to_owned(), shapes: SourceFile::at(path)? })));
    Ok((Box::new(shapes), dataset.with_original(files.transpose()?)))
}

#[derive(Debug)]
struct Files {
    /// As it was given, since the other files may be beside a link.
    named: PathBuf,
    shapes: SourceFile,
}

fn has_no_files() -> Error {
    Error::unsupported(
        "a piped or compressed shapefile lacks its other files, so it is not written back; name the .shp, or use --to",
    )
}

impl Original for Option<Arc<Files>> {
    fn reserve(&self) -> Result<()> {
        self.as_ref().map(drop).ok_or_else(has_no_files)
    }

    fn patcher(&self, output: &mut Output) -> io::Result<Box<dyn Patcher>> {
        let (files, target) = (self.clone().ok_or_else(has_no_files)?, output.target().to_owned());
        let is_in_place = target == files.shapes.path();
        if !is_in_place && !has_extension(&target, "shp") {
            return Err(io::Error::other(
                "a shapefile is several files; name a .shp with -o, or choose a format with --to",
            ));
        }
        let [old, present] = [&files.named, &target].map(|path| Sidecars::of(path));
        let resolved =
            |sidecars: &Sidecars, extension| sidecars.find(extension)?.canonicalize().ok();
        let is_shared = |extension| {
            resolved(&old, extension).is_some_and(|it| Some(it) == resolved(&present, extension))
        };
        let has_twin = resolved(&present, "shp").is_some_and(|other| other != target);
        if !is_in_place && (has_twin || ["shx"].into_iter().chain(PARTS).any(is_shared)) {
            return Err(io::Error::other(
                "the output would share files with another shapefile; give it another name",
            ));
        }
        let present = if is_in_place { old } else { present };
        let index =
            output.companion(&present.find("shx").unwrap_or_else(|| beside(&target, "shx")))?;
        let rewrite = Rewrite::new(&files.named, [output.file()?, index])?;
        Ok(Box::new(NewFiles { files, present, is_in_place, rewrite }))
    }
}

/// In the letter case of the `.shp`.
fn beside(shapes: &Path, extension: &str) -> PathBuf {
    match shapes.extension().is_some_and(|it| it == "SHP") {
        true => shapes.with_extension(extension.to_uppercase()),
        false => shapes.with_extension(extension),
    }
}

struct NewFiles {
    files: Arc<Files>,
    /// What is beside the output now.
    present: Sidecars,
    is_in_place: bool,
    rewrite: Rewrite,
}

impl Patcher for NewFiles {
    fn edit(&mut self, edit: Edit) -> io::Result<()> {
        self.rewrite.edit(&edit)
    }

    fn finish(self: Box<Self>, output: &mut Output, _: &mut Notes) -> io::Result<()> {
        let (is_changed, old) = (self.rewrite.finish()?, Sidecars::of(&self.files.named));
        for extension in PARTS.into_iter().chain(DESCRIPTIONS).chain(INDEXES) {
            let present = self.present.find(extension);
            match old.find(extension) {
                Some(index) if is_changed && INDEXES.contains(&extension) => {
                    output
                        .notices
                        .push(stale_index(index.file_name().unwrap_or_default().display()));
                }
                Some(_) if self.is_in_place => continue,
                Some(part) => {
                    let path = present.unwrap_or_else(|| beside(output.target(), extension));
                    io::copy(&mut File::open(part)?, &mut output.companion(&path)?)?;
                    continue;
                }
                None if DESCRIPTIONS.contains(&extension) => continue,
                None => {}
            }
            present.into_iter().for_each(|path| output.retire(path));
        }
        self.files.shapes.ensure_unchanged()
    }
}
