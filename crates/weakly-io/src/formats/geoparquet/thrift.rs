//! The integers in a struct of Thrift's compact protocol. The parquet crate acts on sizes and depths before it shows them,
//! so the limits need this look of their own.

use std::io::{self, Read};

const MAX_DEPTH: usize = 16;
const MAX_LIST: u64 = 1 << 22;

/// Gets the field numbers that lead to an integer or a Boolean, and its value. The end of a struct comes as a 0.
pub(super) type Visit<'a> = &'a mut dyn FnMut(&[i64], i64);

/// Returns how many bytes the struct has.
pub(super) fn walk(input: &mut impl Read, visit: Visit<'_>) -> io::Result<u64> {
    let mut walker = Walker { input: input.take(u64::MAX), path: Vec::new(), visit };
    walker.value(STRUCT, 0).map(|()| u64::MAX - walker.input.limit())
}

/// Reads a number of seven bits a byte, the lowest first.
pub(super) fn varint(input: &mut impl Read) -> io::Result<u64> {
    let mut value = 0;
    for shift in (0..64).step_by(7) {
        let byte = byte(input)?;
        value |= u64::from(byte & 0x7f) << shift;
        if byte < 0x80 {
            return Ok(value);
        }
    }
    Err(damaged())
}

fn byte(input: &mut impl Read) -> io::Result<u8> {
    let mut byte = [0];
    input.read_exact(&mut byte).map(|()| byte[0])
}

fn damaged() -> io::Error {
    io::Error::other("a header is damaged")
}

const TRUE: u8 = 1;
const FALSE: u8 = 2;
const BYTE: u8 = 3;
const DOUBLE: u8 = 7;
const BINARY: u8 = 8;
const LIST: u8 = 9;
const SET: u8 = 10;
const STRUCT: u8 = 12;

struct Walker<'a, R> {
    input: io::Take<R>,
    path: Vec<i64>,
    visit: Visit<'a>,
}

impl<R: Read> Walker<'_, R> {
    fn signed(&mut self) -> io::Result<i64> {
        varint(&mut self.input)
            .map(|zigzag| (zigzag >> 1).cast_signed() ^ -(zigzag & 1).cast_signed())
    }

    fn skip(&mut self, length: u64) -> io::Result<()> {
        let skipped = io::copy(&mut self.input.by_ref().take(length), &mut io::sink())?;
        if skipped == length { Ok(()) } else { Err(damaged()) }
    }

    fn value(&mut self, kind: u8, depth: usize) -> io::Result<()> {
        let integer = match kind {
            _ if depth > MAX_DEPTH => return Err(damaged()),
            TRUE | FALSE => i64::from(kind == TRUE),
            BYTE => return self.skip(1),
            4..DOUBLE => self.signed()?,
            DOUBLE => return self.skip(8),
            BINARY => return varint(&mut self.input).and_then(|length| self.skip(length)),
            LIST | SET => return self.list(depth),
            STRUCT => self.fields(depth).map(|()| 0)?,
            _ => return Err(damaged()),
        };
        (self.visit)(&self.path, integer);
        Ok(())
    }

    fn list(&mut self, depth: usize) -> io::Result<()> {
        let header = byte(&mut self.input)?;
        let count =
            if header >> 4 == 15 { varint(&mut self.input)? } else { u64::from(header >> 4) };
        match header & 15 {
            _ if count > MAX_LIST => Err(damaged()),
            TRUE | FALSE => self.skip(count),
            kind => (0..count).try_for_each(|_| self.value(kind, depth + 1)),
        }
    }

    fn fields(&mut self, depth: usize) -> io::Result<()> {
        let mut number = 0_i64;
        while let header @ 1.. = byte(&mut self.input)? {
            number =
                if header >> 4 == 0 { self.signed()? } else { number + i64::from(header >> 4) };
            self.path.push(i16::try_from(number).map_err(|_| damaged())?.into());
            self.value(header & 15, depth + 1)?;
            self.path.pop();
        }
        Ok(())
    }
}
