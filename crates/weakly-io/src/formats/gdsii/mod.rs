//! GDSII streams. Parsed here because the record format is small, and the crates for it load a whole library.

mod record;
mod write;

use std::sync::Arc;

use record::{
    BOUNDARY, DATATYPE, ENDEL, ENDLIB, ENDSTR, LAYER, PROPATTR, PROPVALUE, RECORD_HEADER, SKIPPED,
    STRNAME, XY, integer, records, string,
};
use write::Stream;

use crate::driver::{Address, Dataset, Driver, Frame, Framer, Opened, Parse, Patch, Source};
use crate::model::error::{Error, Place, Result, quoted};
use crate::model::limits::{IS_SMALL, left_out};
use crate::model::parsed::{Attributes, Parsed};
use crate::shared::cursor::array_at;
use crate::shared::input::Input;
use crate::{Format, Geometry, Path, Value};

pub(super) const DRIVER: Driver = Driver {
    extensions: &["gds", "gds2", "gdsii"],
    is_binary: true,
    has_layers: true,
    claim: |probe| probe.by_magic(Format::Gdsii, MAGIC),
    ..Driver::new("gdsii", if IS_SMALL { |_| Err(left_out("GDSII")) } else { open })
};

/// A HEADER record's length, type and data type.
const MAGIC: &[u8] = &[0, 6, 0, 2];

/// KLayout keeps its metadata in a cell of this name, as properties of placeholder elements.
const METADATA_CELL: &str = "$$$CONTEXT_INFO$$$";

fn open(Source { input, path, options, .. }: Source<'_>) -> Result<Opened> {
    if input.require(MAGIC.len(), "the header")? != MAGIC {
        return Err(Error::malformed("not a GDSII stream: it does not start with a HEADER record")
            .at(input.place()));
    }
    let wanted = options.layer.as_deref().map(|text| {
        let (layer, datatype) =
            text.split_once('/').map_or((text, None), |(layer, datatype)| (layer, Some(datatype)));
        let numbers =
            layer.parse().and_then(|layer| Ok((layer, datatype.map(str::parse).transpose()?)));
        numbers.map_err(|_| {
            Error::ambiguous(format!(
                "--layer takes a GDSII layer such as 5 or 5/0, not {}",
                quoted(text)
            ))
        })
    });
    let stream = Arc::new(Stream::new(path, options.max_feature_bytes)?);
    let library = Library {
        stream: stream.clone(),
        wanted: wanted.transpose()?,
        cell: String::new(),
        skipped: [0; SKIPPED.len()],
        found: 0,
    };
    Ok((Box::new(library), Dataset::new(Format::Gdsii).with_original(stream)))
}

struct Library {
    stream: Arc<Stream>,
    wanted: Option<(u32, Option<u32>)>,
    cell: String,
    skipped: [usize; SKIPPED.len()],
    found: usize,
}

struct Boundary {
    offset: u64,
    cell: String,
    layer: u32,
    datatype: u32,
}

/// The type and the end of the record at `start`.
fn record(input: &mut Input, start: usize) -> Result<(u8, usize)> {
    const WHAT: &str = "the library, with no ENDLIB record";
    let [high, low, kind, _] = array_at(input.require(start + RECORD_HEADER, WHAT)?, start);
    let length = usize::from(u16::from_be_bytes([high, low]));
    if length < RECORD_HEADER {
        let place = input.place().after(&input.window()[..start]);
        return Err(Error::malformed(format!("a record cannot be {length} bytes long")).at(place));
    }
    input.require(start + length, WHAT).map(|_| (kind, start + length))
}

/// Strings are padded with NUL to an even length.
impl Framer for Library {
    fn next(&mut self, input: &mut Input, warnings: &mut Vec<String>) -> Result<Option<Frame>> {
        self.stream.keep_if_wanted(input)?;
        loop {
            let (kind, mut end) = record(input, 0)?;
            match kind {
                ENDLIB => return self.finish(input, end, warnings).map(|()| None),
                STRNAME => self.cell = string(&input.window()[RECORD_HEADER..end]),
                _ if self.cell == METADATA_CELL => {}
                BOUNDARY => {
                    let boundary = self.boundary(input, &mut end)?;
                    let is_wanted = |(layer, datatype): (u32, Option<u32>)| {
                        layer == boundary.layer && datatype.is_none_or(|d| d == boundary.datatype)
                    };
                    if self.wanted.is_none_or(is_wanted) {
                        self.found += 1;
                        return Frame::take(input, end, Arc::new(boundary)).map(Some);
                    }
                }
                _ => {
                    if let Some(index) = SKIPPED.iter().position(|&(code, _)| code == kind) {
                        self.skipped[index] += 1;
                    }
                }
            }
            input.skip(end);
        }
    }
}

impl Library {
    /// Moves `end` to the end of the element.
    fn boundary(&self, input: &mut Input, end: &mut usize) -> Result<Boundary> {
        let offset = if let Place::Byte(offset) = input.place() { offset } else { 0 };
        let mut boundary = Boundary { offset, cell: self.cell.clone(), layer: 0, datatype: 0 };
        loop {
            let (start, kind);
            (start, (kind, *end)) = (*end + RECORD_HEADER, record(input, *end)?);
            match kind {
                LAYER => boundary.layer = integer(&input.window()[start - RECORD_HEADER..*end]),
                DATATYPE => {
                    boundary.datatype = integer(&input.window()[start - RECORD_HEADER..*end]);
                }
                ENDEL => return Ok(boundary),
                _ if matches!(kind, ENDLIB | ENDSTR | BOUNDARY)
                    || SKIPPED.iter().any(|&(code, _)| code == kind) =>
                {
                    return Err(
                        Error::malformed("a BOUNDARY has no ENDEL record").at(input.place())
                    );
                }
                _ => {}
            }
        }
    }

    fn finish(&self, input: &mut Input, mut end: usize, warnings: &mut Vec<String>) -> Result<()> {
        let counts = SKIPPED.iter().zip(self.skipped).filter(|&(_, count)| count > 0);
        let counts: Vec<_> = counts.map(|((_, name), count)| format!("{count} {name}")).collect();
        if !counts.is_empty() {
            warnings.push(format!(
                "only BOUNDARY elements are read, and references are not flattened; skipped {}",
                counts.join(", ")
            ));
        }
        if self.wanted.is_some() && self.found == 0 {
            return Err(Error::ambiguous("no BOUNDARY is on the layer that --layer names"));
        }
        // Reading the padding also lets a decompressor check its sum.
        loop {
            input.skip(end);
            if input.window().iter().any(|&byte| byte != 0) {
                warnings
                    .push(format!("the data after ENDLIB, from {}, was not read", input.place()));
                return Ok(());
            }
            input.skip(input.window().len());
            end = 0;
            if !input.grow()? {
                return Ok(());
            }
        }
    }
}

impl Parse for Boundary {
    fn patch(&self, element: &[u8], _: &Parsed, new: &Geometry) -> Result<Patch> {
        write::boundaries(element, new).map(Patch::of)
    }

    fn address(&self) -> Address {
        Address { part: 0, item: self.offset.cast_signed() }
    }

    fn parse(&self, bytes: &[u8]) -> Result<Parsed> {
        let Self { cell, layer, datatype, .. } = self;
        let number = |value: &u32| Value::Number(value.to_string());
        let mut attributes = vec![
            ("cell".into(), Value::Text(cell.clone())),
            ("layer".into(), number(layer)),
            ("datatype".into(), number(datatype)),
        ];
        let (mut ring, mut property) = (Path::default(), 0);
        for (start, record) in records(bytes) {
            let data = &record[RECORD_HEADER..];
            match record[2] {
                // A polygon too long for one record goes on in the next.
                XY if data.len().is_multiple_of(8) => {
                    let ordinate =
                        |pair, offset| f64::from(i32::from_be_bytes(array_at(pair, offset)));
                    ring.coords.extend(data.chunks_exact(8).map(|pair| geo_types::Coord {
                        x: ordinate(pair, 0),
                        y: ordinate(pair, 4),
                    }));
                }
                XY => {
                    return Err(Error::malformed("an XY record does not hold whole points")
                        .at_offset(start));
                }
                PROPATTR => property = integer(record),
                PROPVALUE => attributes
                    .push((format!("property_{property}").into(), Value::Text(string(data)))),
                _ => {}
            }
        }
        if ring.coords.is_empty() {
            return Err(Error::malformed("a BOUNDARY has no points"));
        }
        let name = format!("{cell} {layer}/{datatype}");
        Ok(Parsed {
            layer: Some(name.as_str().into()),
            name: Some(name),
            attributes: Attributes::List(attributes),
            ..Parsed::of(Geometry::Polygon(vec![ring]))
        })
    }
}
