//! What is written where, and the guards that keep that from losing data.

use std::io::{self, IsTerminal};
use std::path::Path;

use weakly_io::Format;

use super::{FileError, FileOptions, FileSummary, input};
use crate::Repair;
use crate::report::FileName;
use crate::settings::Spelling;

#[derive(Debug)]
pub(super) struct Target<'a> {
    pub path: &'a Path,
    pub format: Format,
    pub is_in_place: bool,
    /// Whether the format was asked for, and is not just the input's.
    pub is_chosen: bool,
    /// Whether the caller gave no output, so that it goes to standard output.
    is_unnamed: bool,
    spelling: Spelling,
}

impl<'a> Target<'a> {
    /// The format is the one asked for, else that of the output's extension, else the input's `own`.
    pub fn new(
        file: &Path,
        own: Format,
        output: Option<&'a Path>,
        repair: Repair,
        &FileOptions { to, spelling, .. }: &FileOptions,
    ) -> Result<Self, FileError> {
        let path = output.unwrap_or(Path::new("-"));
        let (named, is_in_place) = (Format::from_path(path), input::would_be_replaced(file, path));
        let is_new_extension = named != Format::from_path(file);
        // Scripts rely on `repair` to make GeoJSON of bare lists in a new `.json` file, and WKT of hex WKB in a new `.wkt` file.
        let converts = !matches!(repair, Repair::MakeValid(_))
            && matches!(own, Format::JsonPoints | Format::HexWkb | Format::Xy);
        // The input's own extension means its format, and `.json` any JSON: a sequence in such a file stays a sequence.
        let (old, new) = (extension(file), extension(path));
        let is_specific = new != old && new != "json"
            || new == "geojson"
                && matches!(own, Format::Coco | Format::JsonPoints | Format::Pasted);
        let decides = |format: &Format| {
            is_new_extension || !is_in_place && format.is_writable() && (converts || is_specific)
        };
        let chosen = to.or(named.filter(decides));
        let format = chosen.unwrap_or(own);
        let name = path.display();
        Err(FileError::Refused(if is_in_place && format != own {
            format!("{name} is {own}, and would be replaced with {format}; name another file")
        } else if input::is_companion(file, path) {
            format!("{name} is a part of the input; name another file")
        } else if format.is_binary() && input::is_standard(path) && io::stdout().is_terminal() {
            format!("{format} is not text; name a file with -o, or choose a format with --to")
        } else {
            let (is_chosen, is_unnamed) = (chosen.is_some(), output.is_none());
            return Ok(Self { path, format, is_in_place, is_chosen, is_unnamed, spelling });
        }))
    }

    /// The warning for an output whose extension says nothing, when no format was asked for.
    pub fn doubt_of_extension(&self, file: &Path) -> Option<String> {
        let extension = self.path.extension().filter(|&new| file.extension() != Some(new))?;
        (!self.is_chosen && Format::from_path(self.path).is_none()).then(|| {
            format!(
                "writing {}, as .{} is no format that is known here",
                self.format,
                extension.display()
            )
        })
    }

    /// What is left of a run that fails.
    fn fate(&self) -> String {
        match self.is_unnamed {
            true => "the output is incomplete".to_owned(),
            false => format!("{} was not written", self.path.display()),
        }
    }

    /// The error for an input that could not be read to its end.
    pub fn cut_short(&self, file: &FileName, error: impl ToString) -> FileError {
        FileError::Read(format!("{file}: {}; {}", self.spelling.of(error), self.fate()))
    }

    pub fn refuse(&self, reason: &str) -> FileError {
        FileError::Refused(format!("{reason}; {}", self.fate()))
    }

    pub fn failed(&self, error: io::Error) -> FileError {
        let message = format!("{}: {}", self.path.display(), self.spelling.of(&error));
        FileError::Write(io::Error::new(error.kind(), message))
    }

    /// The last guard before the input is replaced. It takes the reader's and the writer's warnings on the whole file.
    pub fn ensure_nothing_is_lost(
        &self,
        summary: &FileSummary,
        guesses: &[String],
        losses: &[String],
    ) -> Result<(), FileError> {
        // A binary file keeps the bytes that its reader had doubts about.
        let has_guessed = !guesses.is_empty() && !self.format.is_binary();
        let has_features = summary.unchanged + summary.repaired + summary.left > 0;
        let reason = if !self.is_in_place {
            return Ok(());
        } else if summary.omitted > 0 {
            "unreadable features would be lost"
        } else if summary.has_planar_jump && !summary.is_off_the_globe {
            "a shape that seems to cross the antimeridian would be rebuilt in the plane; choose \
             `weakly make-valid --antimeridian` or --wide, or name another file"
        } else if summary.has_stray_hole {
            "the area of a misplaced ring would be lost; `weakly make-valid --fill even-odd` keeps it"
        } else if summary.has_lists && matches!(self.format, Format::Csv | Format::Tsv) {
            "its rows of points would become WKT; name another file"
        } else if has_features && (has_guessed || !losses.is_empty()) {
            "something was guessed or skipped; settle the warning, or name another file"
        } else {
            return Ok(());
        };
        Err(FileError::Refused(format!("{}, because {}", self.fate(), self.spelling.of(reason))))
    }
}

/// In lower case, looking past a final `.gz`.
fn extension(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let inner = name.strip_suffix(".gz").unwrap_or(&name);
    inner.rsplit_once('.').unwrap_or_default().1.to_owned()
}
