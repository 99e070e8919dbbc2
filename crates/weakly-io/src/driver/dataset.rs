//! What a reader learns about a file as a whole, for the writer.

use std::ops::Range;
use std::sync::OnceLock;

use super::patching::Original;
use crate::model::crs::Crs;
use crate::model::error::Error;
use crate::model::extent::Extent;
use crate::shared::input::Input;
use crate::shared::stamp::Watched;
use crate::{Direction, Format};

/// What writers need to know about the input as a whole.
#[derive(Debug)]
pub(crate) struct Dataset {
    pub format: Format,
    /// The CRS of features that have none of their own.
    pub crs: Option<Crs>,
    /// How shells run, if the file itself declares it.
    pub direction: Option<Direction>,
    /// For a file that is written back from its features and their gaps.
    pub layout: Option<Layout>,
    /// For a file that is written back by copying it again.
    pub original: Option<Box<dyn Original>>,
    /// The file that was named, and then any beside it that belong to it. Empty for a stream.
    pub files: Vec<Watched>,
    /// Whether its first features stand in text of another kind, such as SQL, which the format's other readers do not take.
    pub is_wrapped: bool,
    /// Set when the reader ends.
    pub ending: OnceLock<Ending>,
}

/// What a file or its format says of all its coordinates.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Conventions {
    pub is_in_degrees: Option<bool>,
    /// Of shells.
    pub direction: Option<Direction>,
}

impl Conventions {
    pub const GEOJSON: Self =
        Self { is_in_degrees: Some(true), direction: Some(Direction::CounterClockwise) };
}

impl Dataset {
    pub fn new(format: Format) -> Self {
        let (files, ending) = (Vec::new(), OnceLock::new());
        let (crs, direction) = (None, None);
        Self {
            format,
            crs,
            direction,
            layout: None,
            original: None,
            is_wrapped: false,
            files,
            ending,
        }
    }

    pub fn conventions(&self) -> Conventions {
        let (is_in_degrees, direction) = match self.format {
            Format::GeoJson | Format::GeoJsonSeq => {
                (Conventions::GEOJSON.is_in_degrees, Conventions::GEOJSON.direction)
            }
            Format::Shapefile | Format::ZippedShapefile => (None, Some(Direction::Clockwise)),
            Format::Gdsii | Format::Coco => (Some(false), None),
            _ => (None, self.direction),
        };
        let is_in_degrees = self.crs.as_ref().map_or(is_in_degrees, Crs::is_geographic);
        Conventions { is_in_degrees, direction }
    }

    pub fn with_original(self, original: impl Original + 'static) -> Self {
        Self { original: Some(Box::new(original)), ..self }
    }

    pub fn can_be_written_back(&self) -> bool {
        self.layout.is_some() || self.original.is_some()
    }

    pub fn with_layout(self, layout: Layout) -> Self {
        Self { layout: Some(layout), ..self }
    }
}

/// The text round a file's features.
#[derive(Debug)]
pub(crate) struct Layout {
    pub opening: Margin,
    /// What goes between features that were not neighbours in the input.
    pub separator: &'static str,
    /// What ends the output if the input was not read to its end.
    pub closing: String,
}

impl Layout {
    /// A feature a line, after whatever has been skipped so far.
    pub fn lines(input: &mut Input) -> Self {
        let opening = Margin { text: input.take_gap(), bounds: None };
        Self { opening, separator: "\n", closing: "\n".to_owned() }
    }
}

/// The text before the first feature, or after the last.
#[derive(Clone, Debug, Default)]
pub(crate) struct Margin {
    pub text: Vec<u8>,
    pub bounds: Option<Bounds>,
}

/// A box round all features, as a [`Margin`] states it.
#[derive(Clone, Debug)]
pub(crate) struct Bounds {
    pub span: Range<usize>,
    /// The text of a box that holds the extent too; `None` to keep the old one.
    pub widen: fn(&[u8], Extent) -> Option<String>,
}

/// What is known only once the last feature has been read.
#[derive(Debug, Default)]
pub(crate) struct Ending {
    pub features: usize,
    pub margin: Margin,
    /// Why the text round the features is not whole, which rules out writing it back.
    pub lost_gap: Option<Error>,
    /// A CRS that the file states after its features, too late to convert.
    pub crs: Option<Crs>,
    /// What is lost if the file is written in another format.
    pub lost_in_conversion: Vec<&'static str>,
    /// What is lost even in its own.
    pub lost_in_rewriting: Vec<&'static str>,
}
