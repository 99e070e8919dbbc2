//! The copy of the metadata inside Arrow's schema, which pyarrow reads instead of the file's own. It is a FlatBuffer, in
//! which one string is replaced here; decoding all of it would take Arrow's crates, and could lose what they do not know.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;

pub(super) const KEY: &str = "ARROW:schema";

/// Comes before the message's length, since Arrow 0.15.
const CONTINUATION: [u8; 4] = [0xff; 4];
/// The numbers of the fields that lead from the message to the schema, and on to its metadata.
const HEADER: usize = 2;
const CUSTOM_METADATA: usize = 2;

/// `None` if the schema has no such key. Offsets only point forward, so the new string goes last.
pub(super) fn with_metadata(encoded: &str, key: &str, value: &str) -> Option<String> {
    let framed = BASE64_STANDARD.decode(encoded).ok()?;
    let marker = if framed.starts_with(&CONTINUATION) { &CONTINUATION[..] } else { &[] };
    let mut message = framed.get(marker.len() + 4..)?.to_vec();
    let pointer = Buffer(&message).pointer_to_value(key)?;
    message.resize(message.len().next_multiple_of(8), 0);
    let offset = u32::try_from(message.len() - pointer).ok()?;
    message.get_mut(pointer..pointer + 4)?.copy_from_slice(&offset.to_le_bytes());
    message.extend(u32::try_from(value.len()).ok()?.to_le_bytes().into_iter().chain(value.bytes()));
    // The padding also ends the string.
    message.resize((message.len() + 1).next_multiple_of(8), 0);
    let length = u32::try_from(message.len()).ok()?.to_le_bytes();
    Some(BASE64_STANDARD.encode([marker, &length, &message].concat()))
}

struct Buffer<'a>(&'a [u8]);

impl Buffer<'_> {
    fn array<const N: usize>(&self, at: usize) -> Option<[u8; N]> {
        self.0.get(at..)?.first_chunk().copied()
    }

    fn count(&self, at: usize) -> Option<usize> {
        self.array(at).map(|bytes| u32::from_le_bytes(bytes) as usize)
    }

    fn follow(&self, pointer: usize) -> Option<usize> {
        pointer.checked_add(self.count(pointer)?)
    }

    /// Where the table that `pointer` leads to has a field. A list of offsets before the table says so.
    fn field(&self, pointer: usize, number: usize) -> Option<usize> {
        let table = self.follow(pointer)?;
        let offsets =
            table.checked_add_signed(-(i32::from_le_bytes(self.array(table)?) as isize))?;
        let short =
            |at| self.array(offsets + at).map(|bytes| usize::from(u16::from_le_bytes(bytes)));
        let slot = 4 + 2 * number;
        short(slot)
            .filter(|&offset| offset > 0 && Some(slot) < short(0))
            .map(|offset| table + offset)
    }

    fn pointer_to_value(&self, key: &str) -> Option<usize> {
        let pairs = self.follow(self.field(self.field(0, HEADER)?, CUSTOM_METADATA)?)?;
        for pair in (1..=self.count(pairs)?).map(|number| pairs + 4 * number) {
            let name = self.follow(self.field(pair, 0)?)?;
            if self.0.get(name + 4..)?.get(..self.count(name)?)? == key.as_bytes() {
                return self.field(pair, 1);
            }
        }
        None
    }
}
