//! Opening a file, and handing out its records.

use std::{fmt, io::Read, path::Path, sync::Arc};

use crate::driver::{Conventions, Dataset, Framer, Source};
use crate::model::error::Result;
use crate::shared::input::{Input, Spelling};
use crate::shared::stamp::Watched;
use crate::{Format, ReadOptions, Record, detect};

/// An iterator over the features of a file, as unparsed [`Record`]s.
///
/// An `Err` item is fatal: the file is truncated or its structure is lost, and nothing follows it. A feature that
/// is merely malformed is still an `Ok` record, and fails in [`Record::parse`].
pub struct Reader {
    input: Input,
    framer: Option<Box<dyn Framer>>,
    pub(crate) dataset: Arc<Dataset>,
    conventions: Conventions,
    warnings: Vec<String>,
    next_index: usize,
}

impl Reader {
    /// Opens a file, recognising its format and any gzip compression.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, its format is not recognised, or its header is malformed or does not fit the
    /// options.
    pub fn open(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        let path = path.as_ref();
        // The file's state is noted before its first byte is read, so that no change goes unnoticed.
        let watched = Watched::at(path).ok().filter(|_| path.is_file());
        let input = Input::new(detect::open_file(path, options)?, options.max_feature_bytes)?;
        Self::new(input, Some(path), watched, options)
    }

    /// Reads a stream, such as standard input. A GeoPackage, Parquet file or zip archive is first copied to a
    /// temporary file, and a bare shapefile has no attributes.
    ///
    /// # Errors
    ///
    /// As for [`Self::open`].
    pub fn from_stream(stream: impl Read + Send + 'static, options: &ReadOptions) -> Result<Self> {
        Self::new(Input::new(stream, options.max_feature_bytes)?, None, None, options)
    }

    fn new(
        mut input: Input,
        path: Option<&Path>,
        watched: Option<Watched>,
        options: &ReadOptions,
    ) -> Result<Self> {
        let binary = match options.format {
            Some(format) => Some(format).filter(|format| format.driver().is_binary),
            None => detect::binary_format(input.head()?, path, options)?,
        };
        if binary.is_none() {
            input = input.into_text(options.encoding.as_deref())?;
        }
        let format = match binary.or(options.format) {
            Some(format) => format,
            None => detect::text_format(input.head()?, path, options)?,
        };
        let mut warnings = Vec::new();
        if options.layer.is_some() && !format.driver().has_layers {
            warnings.push(format!("--layer is ignored: {format} input has no layers"));
        }
        // Sidecars and SQLite need the very file, not a pipe or a compressed copy.
        let path = path.filter(|path| path.is_file());
        let file = path.filter(|_| !input.is_compressed());
        let source =
            Source { input: &mut input, format, file, path, options, warnings: &mut warnings };
        let (framer, mut dataset) = (format.driver().open)(source)?;
        dataset.files.splice(..0, watched);
        Ok(Self {
            input,
            framer: Some(framer),
            conventions: dataset.conventions(),
            dataset: Arc::new(dataset),
            warnings,
            next_index: 0,
        })
    }

    /// The format being read.
    pub fn format(&self) -> Format {
        self.dataset.format
    }

    /// How many bytes of the file have been read, before decompression. For a format that is not read in order it is an
    /// estimate.
    pub fn bytes_read(&self) -> u64 {
        self.input.bytes_read()
    }

    /// What the reader assumed or skipped in the file as a whole. The list grows, and is complete when the
    /// iteration has ended.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    pub(crate) fn spelling(&self) -> &Spelling {
        self.input.spelling()
    }

    /// The input has come to its end, or else to an error.
    fn end(&mut self, is_whole: bool) {
        if let Some(mut framer) = self.framer.take().filter(|_| is_whole) {
            self.record_ending(&mut *framer);
        }
        self.warnings.extend(self.input.encoding_warning());
        if is_whole && self.next_index == 0 {
            self.warnings.push("the file holds no feature".to_owned());
        }
    }

    fn record_ending(&mut self, framer: &mut dyn Framer) {
        let mut ending = framer.ending();
        ending.features = self.next_index;
        let mut gap = self.input.take_gap();
        gap.splice(..0, ending.margin.text);
        (ending.margin.text, ending.lost_gap) = (gap, self.input.lost_gap());
        if self.input.is_irreversible() {
            ending
                .lost_in_rewriting
                .push("bytes that the encoding lacks, or normally spells otherwise");
        }
        self.dataset.ending.get_or_init(|| ending);
    }
}

impl Iterator for Reader {
    type Item = Result<Record>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        match self.framer.as_mut()?.next(&mut self.input, &mut self.warnings) {
            Ok(Some(frame)) => {
                self.next_index += 1;
                Some(Ok(Record::new(self.next_index - 1, frame, self.conventions)))
            }
            Ok(None) => {
                self.end(true);
                None
            }
            Err(error) => {
                self.end(false);
                Some(Err(error))
            }
        }
    }
}

impl std::iter::FusedIterator for Reader {}

impl fmt::Debug for Reader {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader")
            .field("format", &self.format())
            .field("next_index", &self.next_index)
            .finish_non_exhaustive()
    }
}
