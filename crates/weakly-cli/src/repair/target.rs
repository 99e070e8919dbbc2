//! What is written where.

use std::io::{self, IsTerminal};
use std::path::Path;

use anyhow::{Result, ensure};
use weakly::Repair;
use weakly::io::Format;

use crate::args::Rewrite;
use crate::console::Console;
use crate::input;

pub struct Target<'a> {
    path: &'a Path,
    pub format: Format,
    pub is_in_place: bool,
    /// Whether the format was asked for, and is not just the input's.
    pub is_chosen: bool,
}

impl<'a> Target<'a> {
    /// The format is `--to`, else that of the output's extension, else the input's.
    pub fn new(repair: Repair, args: &Rewrite, path: &'a Path, own: Format) -> Result<Self> {
        let (named, is_in_place) =
            (Format::from_path(path), input::would_be_replaced(&args.file, path));
        let is_new_extension = named != Format::from_path(&args.file);
        // Scripts rely on `repair` to make GeoJSON of bare lists in a new `.json` file, and WKT of hex WKB in a new `.wkt` file.
        let converts = !matches!(repair, Repair::MakeValid(_))
            && matches!(own, Format::JsonPoints | Format::HexWkb | Format::Xy);
        // The input's own extension means its format, and `.json` any JSON: a sequence in such a file stays a sequence.
        let (old, new) = (extension(&args.file), extension(path));
        let is_specific = new != old && new != "json"
            || new == "geojson"
                && matches!(own, Format::Coco | Format::JsonPoints | Format::Pasted);
        let decides = |format: &Format| {
            is_new_extension || !is_in_place && format.is_writable() && (converts || is_specific)
        };
        let chosen = args.to.or(named.filter(decides));
        let format = chosen.unwrap_or(own);
        let name = path.display();
        ensure!(
            !is_in_place || format == own,
            "{name} is {own}, and would be replaced with {format}; name another file"
        );
        ensure!(
            !input::is_companion(&args.file, path),
            "{name} is a part of the input; name another file"
        );
        ensure!(
            !(format.is_binary() && input::is_standard(path) && io::stdout().is_terminal()),
            "{format} is not text; name a file with -o, or choose a format with --to"
        );
        Ok(Self { path, format, is_in_place, is_chosen: chosen.is_some() })
    }

    pub fn warn_of_extension(&self, args: &Rewrite, console: &mut Console) {
        if let (None, None, Some(extension)) =
            (args.to, Format::from_path(self.path), self.path.extension())
            && args.file.extension() != Some(extension)
        {
            console.warning(&format!(
                "writing {}, as .{} is no format that is known here",
                self.format,
                extension.display()
            ));
        }
    }
}

/// In lower case, looking past a final `.gz`.
fn extension(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let inner = name.strip_suffix(".gz").unwrap_or(&name);
    inner.rsplit_once('.').unwrap_or_default().1.to_owned()
}
