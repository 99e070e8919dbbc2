//! Shapefiles in a zip archive. Their members are unpacked into a temporary folder, under names of our own, since a
//! shapefile is not always read in order.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::PathBuf;
use std::sync::Arc;

use zip::ZipArchive;
use zip::result::ZipError;

use super::frames::{Layer, Shapes};
use crate::driver::{Dataset, Frame, Framer, Opened, Source};
use crate::formats::foreign;
use crate::model::error::{Error, Result, quoted};
use crate::model::limits::check_expansion;
use crate::shared::cleanup::{Temporary, uninterrupted};
use crate::shared::input::Input;
use crate::shared::source_file::SourceFile;
use crate::{Format, ReadOptions};

/// The members that are read.
const PARTS: [&str; 5] = ["shp", "shx", "dbf", "prj", "cpg"];

pub(super) type Zip = ZipArchive<BufReader<File>>;

#[derive(Debug)]
pub(super) struct Archive {
    pub file: SourceFile,
    pub folder: Temporary,
    /// Each member's name in lower case, as a stem and an extension.
    pub members: Vec<(String, String)>,
    /// The shapefiles to read: the member that is the `.shp`, and its name without the extension.
    pub layers: Vec<(usize, String)>,
}

fn unreadable(error: ZipError) -> Error {
    match error {
        ZipError::UnsupportedArchive(_) | ZipError::CompressionMethodNotSupported(_) => {
            Error::unsupported(format!(
                "{error}; only plain and deflated members are read, so unzip it first"
            ))
        }
        _ => Error::malformed(format!("cannot read the zip archive: {error}")),
    }
}

pub(super) fn open(Source { input, file, options, warnings, .. }: Source<'_>) -> Result<Opened> {
    let archive = Arc::new(Archive::unpack(SourceFile::or_copy(file, input)?, options)?);
    let mut layers =
        Layers { archive: archive.clone(), options: options.clone(), number: 0, current: None };
    let (_, first) = layers.current.insert(archive.open_layer(0, options, warnings)?);
    let crs = first.crs.clone().filter(|_| archive.layers.len() == 1);
    Ok((
        Box::new(layers),
        Dataset { crs, ..Dataset::new(Format::ZippedShapefile) }.with_original(archive),
    ))
}

impl Archive {
    fn unpack(file: SourceFile, options: &ReadOptions) -> Result<Self> {
        let mut zip = Zip::new(BufReader::new(file.open()?)).map_err(unreadable)?;
        let names: Vec<_> = zip
            .file_names()
            .map(|name| name.map(String::from))
            .collect::<std::result::Result<_, _>>()
            .map_err(unreadable)?;
        let split = |name: &String| {
            let (stem, extension) = name.rsplit_once('.').unwrap_or((name, ""));
            (stem.to_lowercase(), extension.to_lowercase())
        };
        let members: Vec<_> = names.iter().map(split).collect();
        let layers = chosen_layers(&names, &members, options.layer.as_deref())?;
        let by_name: HashMap<_, _> = members.iter().zip(0..).collect();
        if zip.has_duplicate_names() || by_name.len() < members.len() {
            return Err(Error::ambiguous(
                "members of the archive share a name, or differ only in letter case; unzip it first",
            ));
        }
        let (folder, mut expanded) = (Temporary::folder().map_err(Error::io)?, 0_u64);
        for (number, (shapes, _)) in layers.iter().enumerate() {
            for extension in PARTS {
                let Some(&index) = by_name.get(&(members[*shapes].0.clone(), extension.to_owned()))
                else {
                    continue;
                };
                let within = |error: Error| error.within(&quoted(&names[index]));
                let member = zip.by_index(index).map_err(unreadable).map_err(within)?;
                let size = member.size();
                expanded = expanded.saturating_add(size);
                check_expansion(
                    "the archive",
                    file.packed_length(),
                    expanded,
                    options.max_feature_bytes,
                )?;
                let path = folder.path().join(format!("{number}.{extension}"));
                let mut copy = uninterrupted(|| File::create(path)).map_err(Error::io)?;
                // Reading to the end also checks the sum.
                if io::copy(&mut member.take(size.saturating_add(1)), &mut copy)
                    .map_err(Error::io)
                    .map_err(within)?
                    != size
                {
                    return Err(within(Error::malformed(
                        "it is not of the size that the archive states",
                    )));
                }
            }
        }
        Ok(Self { file, folder, members, layers })
    }

    pub fn shapes_of(&self, layer: usize) -> PathBuf {
        self.folder.path().join(format!("{layer}.shp"))
    }

    /// Adds the layer's name to what is said of it.
    fn in_layer<T>(
        &self,
        layer: usize,
        warnings: &mut Vec<String>,
        read: impl FnOnce(&mut Vec<String>) -> Result<T>,
    ) -> Result<T> {
        let (mut own, name) = (Vec::new(), || quoted(&self.layers[layer].1));
        let outcome = read(&mut own).map_err(|error| error.within(&name()));
        warnings.extend(own.into_iter().map(|warning| format!("{}: {warning}", name())));
        outcome
    }

    fn open_layer(
        &self,
        number: usize,
        options: &ReadOptions,
        warnings: &mut Vec<String>,
    ) -> Result<(Input, Shapes)> {
        self.in_layer(number, warnings, |warnings| {
            let path = self.shapes_of(number);
            let mut input =
                Input::new(File::open(&path).map_err(Error::io)?, options.max_feature_bytes)?;
            let mut shapes = Shapes::open(&mut input, Some(&path), options, warnings)?;
            if self.layers.len() > 1 {
                let (name, crs) = (self.layers[number].1.clone(), shapes.crs.clone());
                shapes.layer = Some(Arc::new(Layer { number, name, crs }));
            }
            Ok((input, shapes))
        })
    }
}

fn chosen_layers(
    names: &[String],
    members: &[(String, String)],
    wanted: Option<&str>,
) -> Result<Vec<(usize, String)>> {
    let base = |stem: &str| stem.rsplit(['/', '\\']).next().unwrap_or_default().to_lowercase();
    // macOS adds a file of attributes for each, under a name that starts so.
    let is_shapes =
        |&index: &usize| members[index].1 == "shp" && !base(&members[index].0).starts_with("._");
    let stem =
        |index: usize| (index, names[index].rsplit_once('.').unwrap_or_default().0.to_owned());
    let mut layers: Vec<_> = (0..names.len()).filter(is_shapes).map(stem).collect();
    if layers.is_empty() {
        return Err(foreign::ARCHIVE.refusal());
    }
    let Some(wanted) = wanted else { return Ok(layers) };
    let all: Vec<_> = layers.iter().map(|(_, name)| name.clone()).collect();
    layers.retain(|(_, name)| [name.to_lowercase(), base(name)].contains(&wanted.to_lowercase()));
    if layers.is_empty() { Err(Error::no_such_layer(wanted, &all)) } else { Ok(layers) }
}

struct Layers {
    archive: Arc<Archive>,
    options: ReadOptions,
    number: usize,
    current: Option<(Input, Shapes)>,
}

impl Framer for Layers {
    fn next(&mut self, whole: &mut Input, warnings: &mut Vec<String>) -> Result<Option<Frame>> {
        let Self { archive, options, number, current } = self;
        while let Some((input, shapes)) = current {
            if let Some(frame) =
                archive.in_layer(*number, warnings, |warnings| shapes.next(input, warnings))?
            {
                archive.file.report_progress(whole, input.bytes_read());
                return Ok(Some(frame));
            }
            *number += 1;
            *current = (*number < archive.layers.len())
                .then(|| archive.open_layer(*number, options, warnings))
                .transpose()?;
        }
        Ok(None)
    }
}
