//! A shapefile as files in a folder, and the new set of files.

use std::fs::File;
use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::frames::Shapes;
use super::rewrite::Rewrite;
use super::sidecars::{Sidecars, has_extension};
use super::{INDEXES, MAGIC, stale_index};
use crate::Format;
use crate::driver::{Dataset, Edit, Notes, Opened, Original, Patcher, Source};
use crate::model::error::{Error, Result};
use crate::shared::output::Output;
use crate::shared::source_file::SourceFile;
use crate::shared::stamp::{Stamp, Watched};

/// The attributes with their memos and indexes, and the CRS. One of these that the input lacks goes with the
/// shapefile that the output replaces.
const PARTS: [&str; 12] =
    ["dbf", "prj", "cpg", "qpj", "dbt", "fpt", "ain", "aih", "ixs", "mxs", "idm", "ind"];
/// Those that files of other formats have too, and without which the shapes and their rows still match.
const LABELS: [&str; 3] = ["prj", "qpj", "cpg"];
/// Metadata and style. Beside the output they may be those of another file of that name.
const DESCRIPTIONS: [&str; 3] = ["shp.xml", "qmd", "qml"];

pub(super) fn open(Source { input, file, options, warnings, .. }: Source<'_>) -> Result<Opened> {
    let parts: Vec<_> = file
        .map(Sidecars::of)
        .iter()
        .flat_map(|sidecars| {
            let found = ["shx"].into_iter().chain(PARTS).filter_map(|it| sidecars.find(it));
            found.filter_map(|path| Watched::at(&path).ok())
        })
        .collect();
    let files = file.map(|path| {
        Ok(Arc::new(Files {
            named: path.to_owned(),
            shapes: SourceFile::at(path)?,
            parts: parts.clone(),
        }))
    });
    let shapes = Shapes::open(input, file, options, warnings)?;
    let dataset =
        Dataset { crs: shapes.crs.clone(), files: parts, ..Dataset::new(Format::Shapefile) };
    Ok((Box::new(shapes), dataset.with_original(files.transpose()?)))
}

#[derive(Debug)]
struct Files {
    /// The path with its links unresolved, since the other files may be beside a link.
    named: PathBuf,
    shapes: SourceFile,
    parts: Vec<Watched>,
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
        // An empty file only reserves the name.
        let is_new = Stamp::at(&target).length == 0;
        if is_new {
            output.notices.extend(weigh_strays(&old, &present)?);
        }
        let present = if is_in_place { old } else { present };
        let index =
            output.companion(&present.find("shx").unwrap_or_else(|| beside(&target, "shx")))?;
        let rewrite = Rewrite::new(&files.named, [output.file()?, index])?;
        Ok(Box::new(NewFiles { files, present, is_in_place, is_new, rewrite }))
    }
}

/// With no shapefile to replace, the files that have the output's name are somebody else's, and stay as they are. Returns
/// warnings about those that would be taken for the output's own, or refuses if it cannot do with them.
fn weigh_strays(input: &Sidecars, present: &Sidecars) -> io::Result<Vec<String>> {
    let mut warnings = Vec::new();
    for extension in ["shx"].into_iter().chain(PARTS).chain(DESCRIPTIONS).chain(INDEXES) {
        let Some(stray) = present.find(extension) else { continue };
        let name = stray.file_name().unwrap_or_default().display();
        let harm = match input.find(extension) {
            // An index without its `.shp` holds only offsets into a file that is gone, so it may be overwritten.
            _ if extension == "shx" && reader(&stray)?.fill_buf()?.starts_with(MAGIC) => continue,
            _ if INDEXES.contains(&extension) => "be taken for the output's index",
            Some(own) if is_same(&own, &stray)? => continue,
            Some(_) if DESCRIPTIONS.contains(&extension) => {
                warnings
                    .push(format!("{name} was there already, so the input's own is not copied"));
                continue;
            }
            None if DESCRIPTIONS.contains(&extension) => continue,
            None if LABELS.contains(&extension) => {
                let what = if extension == "cpg" { "encoding" } else { "CRS" };
                warnings.push(format!(
                    "{name} was there already, and programs will take the output's {what} from it; if that is wrong, name another file with -o"
                ));
                continue;
            }
            None if extension != "shx" => "be taken for a part of the output",
            _ => "be overwritten",
        };
        return Err(io::Error::other(format!(
            "{name} belongs to no shapefile, and would {harm}; move or delete it, or name another file with -o"
        )));
    }
    Ok(warnings)
}

fn reader(path: &Path) -> io::Result<BufReader<File>> {
    File::open(path).map(BufReader::new)
}

fn is_same(one: &Path, other: &Path) -> io::Result<bool> {
    let (mut one, mut other) = (reader(one)?, reader(other)?);
    loop {
        let (these, those) = (one.fill_buf()?, other.fill_buf()?);
        let length = these.len().min(those.len());
        if length == 0 || these[..length] != those[..length] {
            return Ok(these.is_empty() && those.is_empty());
        }
        one.consume(length);
        other.consume(length);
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
    /// No shapefile is replaced.
    is_new: bool,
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
                _ if self.is_new && present.is_some() => continue,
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
            present.into_iter().try_for_each(|path| output.retire(path))?;
        }
        self.files.parts.iter().try_for_each(Watched::ensure_unchanged)?;
        self.files.shapes.ensure_unchanged()
    }
}
