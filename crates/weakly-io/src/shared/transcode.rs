//! Text of another encoding as a stream of UTF-8. Done here rather than by `encoding_rs_io` to learn whether the text
//! can be written back to the same bytes.

use std::io::{self, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::encoding::Charset;

/// What decoding has met so far.
#[derive(Default)]
pub(super) struct Faults {
    /// Bytes that stand for no character.
    pub is_malformed: AtomicBool,
    /// Whether some bytes stood for no character, or for one that the encoding normally spells otherwise.
    pub is_irreversible: AtomicBool,
}

pub(super) struct Transcoder<R> {
    source: R,
    charset: Charset,
    /// `None` for a DOS code page, which has a byte for each character.
    decoder: Option<encoding_rs::Decoder>,
    /// Bytes that have been read and have given no character yet.
    unmatched: Vec<u8>,
    decoded: io::Cursor<String>,
    has_ended: bool,
    faults: Arc<Faults>,
}

impl<R: Read> Transcoder<R> {
    pub fn new(source: R, charset: Charset, faults: Arc<Faults>) -> Self {
        let decoder = match charset {
            Charset::Web(encoding) => Some(encoding.new_decoder_without_bom_handling()),
            Charset::Dos(_) => None,
        };
        let (unmatched, decoded) = Default::default();
        Self { source, charset, decoder, unmatched, decoded, has_ended: false, faults }
    }

    fn decode_more(&mut self) -> io::Result<()> {
        let mut buffer = [0; 16 << 10];
        let count = self.source.read(&mut buffer)?;
        self.has_ended = count == 0;
        let (text, is_malformed) = match &mut self.decoder {
            None => self.charset.decode(&buffer[..count]),
            Some(decoder) => {
                let room = decoder.max_utf8_buffer_length(count).unwrap_or_default();
                let mut text = String::with_capacity(room);
                let (.., replaced) =
                    decoder.decode_to_string(&buffer[..count], &mut text, count == 0);
                (text, replaced)
            }
        };
        self.faults.is_malformed.fetch_or(is_malformed, Ordering::Relaxed);
        if !self.faults.is_irreversible.load(Ordering::Relaxed) {
            self.unmatched.extend_from_slice(&buffer[..count]);
            let again = self.charset.encode(text.as_bytes());
            match self.unmatched.strip_prefix(&*again) {
                // No encoding has characters of more than four bytes.
                Some(rest) if rest.len() < if self.has_ended { 1 } else { 4 } => {
                    self.unmatched = rest.to_vec();
                }
                _ => self.faults.is_irreversible.store(true, Ordering::Relaxed),
            }
        }
        self.decoded = io::Cursor::new(text);
        Ok(())
    }
}

impl<R: Read> Read for Transcoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.decoded.read(buffer)?;
            if count > 0 || self.has_ended || buffer.is_empty() {
                return Ok(count);
            }
            self.decode_more()?;
        }
    }
}
