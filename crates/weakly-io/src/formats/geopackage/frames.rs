//! A GeoPackage's rows, read on a thread of their own.

use std::sync::{Arc, mpsc};
use std::thread;

use super::database::Database;
use super::signature::MAGIC;
use super::update::Package;
use crate::Format;
use crate::driver::{Dataset, Frame, Framer, Opened, Source};
use crate::formats::foreign;
use crate::model::error::{Error, ErrorKind, Place, Result};
use crate::shared::cursor::array_at;
use crate::shared::input::Input;
use crate::shared::source_file::SourceFile;

/// How many places the queue to the reader has. A row takes one, and one more for each [`PLACE_BYTES`] of it.
const QUEUE: usize = 16;
const PLACE_BYTES: usize = 1 << 20;

pub(super) fn open(Source { input, file, options, .. }: Source<'_>) -> Result<Opened> {
    let header = input.require(MAGIC.len() + 2, "the header")?;
    let page_size = u64::from(u16::from_be_bytes(array_at(header, MAGIC.len())));
    if !header.starts_with(MAGIC) {
        return Err(Error::malformed(
            "not a GeoPackage: it does not start as an SQLite database does",
        ));
    }
    let file = SourceFile::or_copy(file, input)?;
    let length = file.length();
    // SQLite notices missing pages, but fills a partial one with zeros. A size of 1 stands for 65,536.
    if !length.is_multiple_of(if page_size == 1 { 1 << 16 } else { page_size }) {
        return Err(Error::malformed("the file is truncated: it ends inside a page")
            .at(Place::Byte(length)));
    }
    let database = Database::open(file.path(), options.max_feature_bytes)?;
    if !database.has_table("gpkg_geometry_columns")? && database.has_table("geometry_columns")? {
        return Err(foreign::SPATIALITE.refusal());
    }
    let layers: Vec<_> =
        database.layers(options.layer.as_deref())?.into_iter().map(Arc::new).collect();
    let package = Arc::new(Package::new(file, layers.clone()));

    // A statement borrows its connection, so both live on a thread of their own, which ends with the reader.
    let (sender, rows) = mpsc::sync_channel(QUEUE);
    let work = move || {
        let send = |frame: Frame| {
            let places = (frame.piece.bytes().len() + frame.parser.byte_len()) / PLACE_BYTES;
            sender.send(Some(Ok(frame))).is_ok()
                && (0..places.min(QUEUE + 1)).all(|_| sender.send(None).is_ok())
        };
        if let Err(error) = layers.into_iter().try_for_each(|layer| database.send_rows(layer, send))
        {
            drop(sender.send(Some(Err(error))));
        }
    };
    let worker = thread::Builder::new().name("geopackage".into()).spawn(work).map_err(Error::io)?;
    Ok((
        Box::new(Rows { rows, worker: Some(worker), package: package.clone(), estimate: 0 }),
        Dataset::new(Format::GeoPackage).with_original(package),
    ))
}

struct Rows {
    rows: mpsc::Receiver<Option<Result<Frame>>>,
    worker: Option<thread::JoinHandle<()>>,
    package: Arc<Package>,
    estimate: u64,
}

impl Framer for Rows {
    fn next(&mut self, input: &mut Input, _: &mut Vec<String>) -> Result<Option<Frame>> {
        let frame = self.rows.iter().flatten().next().transpose()?;
        self.estimate = frame
            .as_ref()
            .map_or(u64::MAX, |frame| self.estimate + frame.piece.bytes().len() as u64);
        self.package.file.report_progress(input, self.estimate);
        if frame.is_none() && self.worker.take().is_some_and(|worker| worker.join().is_err()) {
            return Err(Error::new(
                ErrorKind::Io,
                "the GeoPackage reader stopped before the last row",
            ));
        }
        Ok(frame)
    }
}
