//! A GDSII stream copied byte for byte, with new boundaries in the place of some.

use std::fs::File;
use std::io::{self, BufWriter, Read, Seek, Write};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use super::record::{FOUR_BYTE_INTEGERS, RECORD_HEADER, XY, records};
use crate::Geometry;
use crate::driver::{Edit, Notes, Original, Patcher};
use crate::model::error::{Error, ErrorKind, Place, Result};
use crate::shared::input::Input;
use crate::shared::output::Output;
use crate::shared::source_file::SourceFile;
use crate::shared::stamp::changed_meanwhile;

/// What fits a record, whose length has two bytes. The closing vertex counts.
const MAX_POINTS: usize = (u16::MAX as usize - RECORD_HEADER) / 8;

/// A tape's block. Some programs pad a stream with zeros to whole ones, and some read only those.
const BLOCK: u64 = 2048;

/// One copy of the element for each polygon, with all its records but the points.
pub(super) fn boundaries(element: &[u8], new: &Geometry) -> Result<Vec<u8>> {
    let old_points = || records(element).filter(|(_, record)| record[2] == XY);
    // Not every program takes points in several records, but whoever made such an element does.
    let may_go_on = old_points().count() > 1;
    let first_points = old_points().next().map(|(start, _)| start);
    let mut bytes = Vec::new();
    for shell in new.shells("GDSII")? {
        let open = shell.without_closing_vertex();
        let numbers = open.iter().chain(open.first()).flat_map(|point| [point.x, point.y]);
        let points = numbers.map(whole).collect::<Result<Vec<_>>>()?;
        if open.len() >= MAX_POINTS && !may_go_on {
            let message = format!(
                "a polygon has {} points, and the limit of a GDSII record is {MAX_POINTS}",
                open.len() + 1
            );
            return Err(Error::new(ErrorKind::Limit, message));
        }
        for (start, record) in records(element) {
            if record[2] != XY {
                bytes.extend(record);
            } else if Some(start) == first_points {
                for data in points.as_flattened().chunks(8 * MAX_POINTS) {
                    bytes.extend(((RECORD_HEADER + data.len()) as u16).to_be_bytes());
                    bytes.extend([XY, FOUR_BYTE_INTEGERS].iter().chain(data));
                }
            }
        }
    }
    Ok(bytes)
}

fn whole(value: f64) -> Result<[u8; 4]> {
    match value as i32 {
        integer if f64::from(integer) == value => Ok(integer.to_be_bytes()),
        _ => Err(Error::unsupported(format!(
            "GDSII holds only whole numbers of 32 bits, and the result needs {value}{}",
            if value.fract() == 0.0 {
                ""
            } else {
                "; perturb and nudge need an --epsilon of several units"
            }
        ))),
    }
}

/// A file, gzipped or not, is read a second time. A pipe is copied to one, but only if it is to be written back.
#[derive(Debug, Default)]
pub(super) struct Stream {
    file: OnceLock<SourceFile>,
    is_wanted: AtomicBool,
    /// On one feature.
    limit: usize,
}

impl Stream {
    pub fn new(path: Option<&Path>, limit: usize) -> Result<Self> {
        let file = path.map(SourceFile::at).transpose()?;
        Ok(Self { file: file.map_or_else(OnceLock::new, OnceLock::from), limit, ..Self::default() })
    }

    pub fn keep_if_wanted(&self, input: &mut Input) -> Result<()> {
        if input.place() == Place::Byte(0)
            && self.is_wanted.load(Ordering::Relaxed)
            && self.file.get().is_none()
        {
            let copy = SourceFile::or_copy(None, input)?;
            input.restart(self.file.get_or_init(|| copy).open()?, 0);
        }
        Ok(())
    }

    fn file(&self) -> io::Result<&SourceFile> {
        let message = "to write a GDSII stream back, make its encoder before reading a feature";
        self.file.get().ok_or_else(|| io::Error::other(message))
    }
}

impl Original for Arc<Stream> {
    fn reserve(&self) -> Result<()> {
        self.is_wanted.store(true, Ordering::Relaxed);
        Ok(())
    }

    fn patcher(&self, output: &mut Output) -> io::Result<Box<dyn Patcher>> {
        let input = Input::new(self.file()?.open()?, self.limit)?;
        Ok(Box::new(Copier {
            stream: self.clone(),
            input,
            offset: 0,
            out: BufWriter::new(output.file()?),
        }))
    }
}

struct Copier {
    stream: Arc<Stream>,
    input: Input,
    offset: u64,
    out: BufWriter<File>,
}

impl Copier {
    /// Returns whether the input reaches that far.
    fn pass_to(&mut self, end: u64, is_kept: bool) -> io::Result<bool> {
        while self.offset < end && self.input.has(1)? {
            let length = (self.input.window().len() as u64).min(end - self.offset);
            self.input.check_expansion(self.offset + length)?;
            if is_kept {
                self.out.write_all(&self.input.window()[..length as usize])?;
            }
            self.input.skip(length as usize);
            self.offset += length;
        }
        Ok(self.offset == end)
    }
}

impl Patcher for Copier {
    fn edit(&mut self, Edit { address, old_length, new, .. }: Edit) -> io::Result<()> {
        let (Some(new), start) = (new, address.item.cast_unsigned()) else { return Ok(()) };
        if !(self.pass_to(start, true)? && self.pass_to(start + old_length as u64, false)?) {
            return Err(changed_meanwhile());
        }
        self.out.write_all(&new)
    }

    fn finish(mut self: Box<Self>, _: &mut Output, _: &mut Notes) -> io::Result<()> {
        self.pass_to(u64::MAX, true)?;
        if self.offset.is_multiple_of(BLOCK) {
            let length = self.out.stream_position()?;
            io::copy(
                &mut io::repeat(0).take(length.next_multiple_of(BLOCK) - length),
                &mut self.out,
            )?;
        }
        self.out.flush()?;
        self.stream.file()?.ensure_unchanged()
    }
}
