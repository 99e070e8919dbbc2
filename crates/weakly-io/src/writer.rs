//! Joining encoded features into a file.

use std::io::{self, BufWriter, Write};
use std::sync::{Mutex, PoisonError};

use crate::driver::{LOST_CRS, Notes, Sink};
use crate::model::limits::IS_SMALL;
use crate::patched::{Destination, Patched};
use crate::rewriter::Rewriter;
use crate::{Encoded, Encoder, Output};

/// Writes [`Encoded`] features in the order given, between the format's header and footer. It buffers its output.
///
/// The output is whole only after [`Self::finish`]. Rows of a table made from another format wait in a temporary
/// file until then, because the header must name every attribute. So do features below a collection's `bbox`.
///
/// A shapefile, GeoPackage, GeoParquet or GDSII file that is written back needs every feature, in order. For one that
/// cannot be parsed there is [`Encoder::verbatim`].
#[derive(Debug)]
pub struct Writer<W: Write> {
    encoder: Encoder,
    out: BufWriter<W>,
    destination: fn(&mut W) -> Destination<'_>,
    route: Route,
    notes: Notes,
}

#[derive(Debug)]
enum Route {
    Stream(Box<dyn Sink>),
    /// It is never locked. The mutex keeps the writer `Sync`, which a database connection is not.
    Patched(Box<Mutex<Patched>>),
}

impl<'a> Writer<&'a mut Output> {
    /// As [`Writer::new`], but it can also write a shapefile's several files, and change a GeoPackage where it lies.
    /// Call [`Output::commit`] after [`finish`](Self::finish). If the output is the input, that makes sure that no other
    /// program has changed any of its files since the reader opened them.
    ///
    /// ```
    /// use weakly_io::{Encoder, Output, ReadOptions, Reader, Writer};
    ///
    /// fn copy(from: &str, to: &str) -> std::io::Result<()> {
    ///     let reader = Reader::open(from, &ReadOptions::default())?;
    ///     let encoder = Encoder::new(&reader, reader.format())?;
    ///     let mut output = Output::create(to)?;
    ///     let mut writer = Writer::to_output(&encoder, &mut output);
    ///     for record in reader {
    ///         writer.write(encoder.unchanged(&record?.parse()?)?)?;
    ///     }
    ///     writer.finish()?;
    ///     output.commit().map(drop)
    /// }
    /// ```
    pub fn to_output(encoder: &Encoder, output: &'a mut Output) -> Self {
        output.protect(&encoder.source.files);
        Self { destination: |output| Destination::Output(output), ..Self::new(encoder, output) }
    }
}

impl<W: Write> Writer<W> {
    /// A writer for what `encoder` makes. Nothing is written yet.
    pub fn new(encoder: &Encoder, out: W) -> Self {
        let source = encoder.source.clone();
        let route = match (encoder.conversion(), &source.original) {
            (Some(writing), _) => Route::Stream((writing.sink)()),
            (None, Some(_)) if !IS_SMALL => Route::Patched(Box::new(Patched::new(source).into())),
            (None, _) => Route::Stream(Box::new(Rewriter::new(source, encoder.spelling.clone()))),
        };
        Self {
            encoder: encoder.clone(),
            out: BufWriter::with_capacity(64 << 10, out),
            destination: |stream| Destination::Stream(stream),
            route,
            notes: Notes::default(),
        }
    }

    /// Writes the next feature.
    ///
    /// # Errors
    ///
    /// If the output or a temporary file cannot be written, a table would have too many columns, or another
    /// program is writing to the input.
    pub fn write(&mut self, mut feature: Encoded) -> io::Result<()> {
        self.notes.merge(std::mem::take(&mut feature.notes));
        match &mut self.route {
            Route::Stream(sink) => sink.write(feature, &mut self.out, &mut self.notes),
            Route::Patched(patched) => {
                let patched = patched.get_mut().unwrap_or_else(PoisonError::into_inner);
                patched.write(feature.body, (self.destination)(self.out.get_mut()))
            }
        }
    }

    /// Writes the footer, flushes, and returns warnings about what the format could not hold. Call it after the
    /// reader has ended, since a collection's own members may follow its features.
    ///
    /// # Errors
    ///
    /// As for [`Self::write`], and if text that is written back had more between two features than the reader may hold.
    pub fn finish(mut self) -> io::Result<Vec<String>> {
        let Encoder { source, format, .. } = &self.encoder;
        let notices = match self.route {
            Route::Stream(sink) => sink.finish(source, &mut self.out).map(|()| Vec::new()),
            Route::Patched(patched) => {
                let patched = patched.into_inner().unwrap_or_else(PoisonError::into_inner);
                patched.finish((self.destination)(self.out.get_mut()), &mut self.notes)
            }
        }?;
        self.out.flush()?;
        if let Some(ending) = source.ending.get() {
            let conversion = self.encoder.conversion();
            if let (Some(writing), Some(crs)) = (conversion, &ending.crs)
                && crs.srid().is_none_or(|srid| Some(srid) != writing.implied_crs)
            {
                self.notes.lose(LOST_CRS);
            }
            let lost = if conversion.is_some() {
                &ending.lost_in_conversion
            } else {
                &ending.lost_in_rewriting
            };
            lost.iter().for_each(|what| self.notes.lose(what));
        }
        let Notes { lost, cautions } = self.notes;
        let lost = lost.iter().map(|what| format!("{format} output does not keep {what}"));
        Ok(lost.chain(cautions.into_iter().map(str::to_owned)).chain(notices).collect())
    }
}
