//! The one place where bytes come in: decompressed, decoded, counted, and held in a window that grows to the
//! size of one feature.

use std::io::{self, Read};
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::encoding::{self, Charset};
use super::gzip;
use super::transcode::{Faults, Transcoder};
use crate::model::error::{Error, ErrorKind, Place, Result};
use crate::model::limits::{IS_SMALL, check_expansion, left_out, too_large};

/// How much is read at a time, and how much is looked at to recognise a file.
pub(crate) const CHUNK: usize = 64 << 10;
/// A feature larger than this is given the buffer itself instead of a copy, so that it is never in memory twice.
const HAND_OVER: usize = 1 << 20;

/// At least this much text between features is held for the writer, even if the limit on a feature is lower.
const MIN_GAP_LIMIT: usize = 64 << 20;

/// Bytes taken from the input.
pub(crate) struct Piece {
    /// The *gap*, which is the text skipped since the last piece, and then the piece itself.
    bytes: Vec<u8>,
    gap_length: usize,
    /// `None` for bytes that have no place in the file.
    pub origin: Option<Place>,
    /// The piece was not UTF-8, and was decoded as [`Charset::LEGACY`]. A gap never is.
    pub is_legacy: bool,
}

impl Piece {
    pub fn unplaced(bytes: Vec<u8>) -> Self {
        Self { bytes, gap_length: 0, origin: None, is_legacy: false }
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes[self.gap_length..]
    }

    pub fn gap(&self) -> &[u8] {
        &self.bytes[..self.gap_length]
    }

    pub fn take_gap(&mut self) -> Vec<u8> {
        self.bytes.drain(..std::mem::take(&mut self.gap_length)).collect()
    }
}

/// How a text file spells its characters.
#[derive(Clone, Debug)]
pub(crate) struct Spelling {
    pub byte_order_mark: Vec<u8>,
    pub charset: Charset,
}

pub(crate) struct Input {
    source: Box<dyn Read + Send>,
    buffer: Vec<u8>,
    /// The gap is `buffer[gap_start..start]`, and the window `buffer[start..end]`.
    gap_start: usize,
    start: usize,
    end: usize,
    exhausted: bool,
    /// A failure of the source, reported once the bytes before it have been used.
    failure: Option<Error>,
    place: Place,
    limit: usize,
    compressed: bool,
    bytes_read: Arc<AtomicU64>,
    first_legacy_text: Option<Place>,
    spelling: Spelling,
    faults: Arc<Faults>,
    lost_gap: Option<Error>,
}

struct Counted<R>(R, Arc<AtomicU64>);

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(buffer)?;
        self.1.fetch_add(count as u64, Ordering::Relaxed);
        Ok(count)
    }
}

impl Input {
    /// `limit` is the most bytes that one piece may have.
    pub fn new(stream: impl Read + Send + 'static, limit: usize) -> Result<Self> {
        let bytes_read = Arc::<AtomicU64>::default();
        let mut input = Self {
            source: Box::new(Counted(stream, bytes_read.clone())),
            buffer: Vec::new(),
            gap_start: 0,
            start: 0,
            end: 0,
            exhausted: false,
            failure: None,
            place: Place::Byte(0),
            limit,
            compressed: false,
            bytes_read,
            first_legacy_text: None,
            spelling: Spelling { byte_order_mark: Vec::new(), charset: Charset::UTF_8 },
            faults: Arc::default(),
            lost_gap: None,
        };
        if input.head()?.starts_with(gzip::MAGIC) {
            if IS_SMALL {
                return Err(left_out("gzip"));
            }
            input.filter(gzip::Members::new);
            input.compressed = true;
        }
        Ok(input)
    }

    /// From here on the bytes are UTF-8 or an unmarked code page, and places are lines and columns.
    pub fn into_text(mut self, label: Option<&str>) -> Result<Self> {
        let (charset, mark_length) = encoding::of_text(self.head()?, label)?;
        self.spelling =
            Spelling { byte_order_mark: self.window()[..mark_length].to_vec(), charset };
        self.start += mark_length;
        self.gap_start = self.start;
        if !IS_SMALL && charset != Charset::UTF_8 {
            let faults = self.faults.clone();
            self.filter(|rest| Transcoder::new(rest, charset, faults));
        }
        self.place = Place::TEXT_START;
        Ok(self)
    }

    /// Passes the window and everything after it through another reader.
    pub fn filter<R: Read + Send + 'static>(
        &mut self,
        wrap: impl FnOnce(Box<dyn Read + Send>) -> R,
    ) {
        let rest = std::mem::replace(&mut self.source, Box::new(io::empty()));
        let window = io::Cursor::new(self.window().to_vec());
        self.source = Box::new(wrap(if self.exhausted {
            Box::new(window)
        } else {
            Box::new(window.chain(rest))
        }));
        (self.gap_start, self.start, self.end, self.exhausted) = (0, 0, 0, false);
    }

    /// Carries on from another source, which stands at `offset` in the same file.
    pub fn restart(&mut self, source: impl Read + Send + 'static, offset: u64) {
        self.set_bytes_read(offset);
        self.source = Box::new(Counted(source, self.bytes_read.clone()));
        (self.gap_start, self.start, self.end) = (0, 0, 0);
        (self.exhausted, self.place) = (false, Place::Byte(offset));
    }

    pub fn is_compressed(&self) -> bool {
        self.compressed
    }

    pub fn bytes_read(&self) -> u64 {
        self.bytes_read.load(Ordering::Relaxed)
    }

    pub fn set_bytes_read(&self, count: u64) {
        self.bytes_read.store(count, Ordering::Relaxed);
    }

    /// Where the window starts.
    pub fn place(&self) -> Place {
        self.place
    }

    /// The bytes that have been read and not yet taken or skipped.
    #[inline]
    pub fn window(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    /// Enough of the input to recognise it by.
    pub fn head(&mut self) -> Result<&[u8]> {
        while self.window().len() < CHUNK && self.read_more() {}
        match &self.failure {
            Some(failure) if self.window().is_empty() => Err(failure.clone()),
            _ => Ok(self.window()),
        }
    }

    pub fn check_size(&self, length: usize) -> Result<()> {
        if length > self.limit { Err(too_large(self.limit).at(self.place)) } else { Ok(()) }
    }

    /// Refuses a compression bomb, of which `length` bytes are about to be stored.
    pub fn check_expansion(&self, length: u64) -> Result<()> {
        check_expansion("the gzipped file", self.bytes_read(), length, self.limit)
    }

    /// Extends the window, unless the input has ended.
    pub fn grow(&mut self) -> Result<bool> {
        // Framers look a little past a feature's end; `take` applies the exact limit.
        self.check_size(self.window().len().saturating_sub(CHUNK))?;
        if self.read_more() {
            return Ok(true);
        }
        self.failure
            .clone()
            .map_or(Ok(false), |failure| Err(failure.at(self.place.after(self.window()))))
    }

    fn read_more(&mut self) -> bool {
        let gap_limit = self.limit.max(MIN_GAP_LIMIT);
        if !self.is_text() {
            self.drop_gap();
        } else if self.gap_length() > gap_limit {
            self.lose_gap(&format!("the limit of {gap_limit} bytes; see --max-feature-bytes"));
        }
        if self.gap_start > 0 {
            self.buffer.copy_within(self.gap_start..self.end, 0);
            (self.start, self.end) = (self.gap_length(), self.end - self.gap_start);
            self.gap_start = 0;
        }
        if !self.exhausted
            && let Err(failure) = self.make_room()
        {
            if self.gap_length() > 0 {
                self.lose_gap("the limit of the memory that the run may use");
                return self.read_more();
            }
            (self.exhausted, self.failure) = (true, Some(failure));
        }
        while !self.exhausted {
            match self.source.read(&mut self.buffer[self.end..]) {
                Ok(0) => self.exhausted = true,
                Ok(count) => {
                    self.end += count;
                    return true;
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => (self.exhausted, self.failure) = (true, Some(Error::io(error))),
            }
        }
        false
    }

    /// Reading goes on in bounded memory, but the file can no longer be written back.
    fn lose_gap(&mut self, limit: &str) {
        let message = format!("the text outside the features cannot be kept, as it passes {limit}");
        self.lost_gap.get_or_insert(Error::new(ErrorKind::Limit, message).at(self.place));
        self.drop_gap();
    }

    /// The buffer doubles, but never past what the limit lets a feature use.
    fn make_room(&mut self) -> Result<()> {
        let needed = self.buffer.len().max(self.end + CHUNK);
        if needed > self.buffer.capacity() {
            let most = self.limit.saturating_add(self.start + 3 * CHUNK);
            let wanted = (2 * self.buffer.capacity()).min(most).max(needed);
            self.buffer.try_reserve_exact(wanted - self.buffer.len()).map_err(|_| {
                let (length, limit) = (self.window().len(), self.limit);
                let message = format!(
                    "there is no memory for a feature of more than {length} bytes; --max-feature-bytes allows {limit}"
                );
                Error::new(ErrorKind::Limit, message)
            })?;
        }
        self.buffer.resize(needed, 0);
        Ok(())
    }

    /// Makes the window at least `length` long, if the input has that much.
    #[inline]
    pub fn has(&mut self, length: usize) -> Result<bool> {
        while self.window().len() < length {
            if !self.grow()? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The first `length` bytes of the window, which the format says must be there.
    pub fn require(&mut self, length: usize, what: &str) -> Result<&[u8]> {
        self.check_size(length.saturating_sub(CHUNK))?;
        if self.has(length)? { Ok(&self.window()[..length]) } else { Err(self.truncated(what)) }
    }

    pub fn truncated(&self, what: &str) -> Error {
        Error::malformed(format!("the file is truncated: it ends inside {what}"))
            .at(self.place.after(self.window()))
    }

    #[inline]
    pub fn byte(&mut self, offset: usize) -> Result<Option<u8>> {
        Ok(self.has(offset + 1)?.then(|| self.window()[offset]))
    }

    /// The offset of the first hit of `search` at or after `from`.
    #[inline]
    pub fn find(
        &mut self,
        mut from: usize,
        search: impl Fn(&[u8]) -> Option<usize>,
    ) -> Result<Option<usize>> {
        while self.has(from + 1)? {
            if let Some(hit) = search(&self.window()[from..]) {
                return Ok(Some(from + hit));
            }
            from = self.window().len();
        }
        Ok(None)
    }

    /// Where the line that holds offset `from` ends, before its line break; `None` past the end of the input.
    pub fn line_end(&mut self, from: usize) -> Result<Option<usize>> {
        let end = self.find(from, |bytes| memchr::memchr2(b'\n', b'\r', bytes))?;
        Ok(end.or_else(|| Some(self.window().len()).filter(|&end| end > from)))
    }

    /// Where the next line starts, given where one ends.
    pub fn next_line(&mut self, end: usize) -> Result<usize> {
        Ok(match self.byte(end)? {
            Some(b'\r') if self.byte(end + 1)? == Some(b'\n') => end + 2,
            Some(b'\r' | b'\n') => end + 1,
            _ => end,
        })
    }

    pub fn skip_line(&mut self, end: usize) -> Result<()> {
        let next = self.next_line(end)?;
        self.skip(next);
        Ok(())
    }

    /// Moves bytes from the window to the gap. They must not end between a CR and its LF.
    #[inline]
    pub fn skip(&mut self, length: usize) {
        self.place = self.place.after(&self.window()[..length]);
        self.start += length;
    }

    /// Moves bytes out of the window, with the gap before them. Text comes out as UTF-8.
    pub fn take(&mut self, length: usize) -> Result<Piece> {
        self.check_size(length)?;
        let (is_legacy, next) =
            (self.is_legacy_text(length), self.place.after(&self.window()[..length]));
        let mut piece = self.cut(length, next);
        if is_legacy {
            if IS_SMALL {
                return Err(left_out(encoding::NOT_UTF_8));
            }
            let (text, _) = Charset::LEGACY.decode(&piece.bytes.split_off(piece.gap_length));
            piece.bytes.extend(text.bytes());
        }
        Ok(Piece { is_legacy, ..piece })
    }

    /// The same for a part of one line that is known to be ASCII.
    #[inline(always)]
    pub fn take_ascii(&mut self, length: usize) -> Result<Piece> {
        let Place::Text { line, column } = self.place else { return self.take(length) };
        self.check_size(length)
            .map(|()| self.cut(length, Place::Text { line, column: column + length as u64 }))
    }

    #[inline(always)]
    fn cut(&mut self, length: usize, next: Place) -> Piece {
        let origin = Some(std::mem::replace(&mut self.place, next));
        let gap_length = if self.is_text() { self.gap_length() } else { 0 };
        let taken = self.start - gap_length..self.start + length;
        self.start += length;
        let bytes = if taken.len() < HAND_OVER {
            self.buffer[taken].to_vec()
        } else {
            self.hand_over(taken)
        };
        self.gap_start = self.start;
        Piece { bytes, gap_length, origin, is_legacy: false }
    }

    /// Gives up the buffer, cut down to these bytes, and keeps a copy of the window.
    #[cold]
    fn hand_over(&mut self, taken: Range<usize>) -> Vec<u8> {
        let rest = self.window().to_vec();
        (self.start, self.end) = (0, rest.len());
        let mut bytes = std::mem::replace(&mut self.buffer, rest);
        bytes.truncate(taken.end);
        bytes.drain(..taken.start);
        bytes.shrink_to_fit();
        bytes
    }

    /// Whether the window starts with text that is not UTF-8, which is then warned of.
    #[inline]
    pub fn is_legacy_text(&mut self, length: usize) -> bool {
        let bytes = &self.window()[..length];
        let is_legacy = self.is_text() && !bytes.is_ascii() && str::from_utf8(bytes).is_err();
        if is_legacy {
            self.first_legacy_text.get_or_insert(self.place);
        }
        is_legacy
    }

    fn is_text(&self) -> bool {
        matches!(self.place, Place::Text { .. })
    }

    pub fn gap_length(&self) -> usize {
        self.start - self.gap_start
    }

    /// The text skipped since the last piece.
    pub fn take_gap(&mut self) -> Vec<u8> {
        self.cut(0, self.place).bytes
    }

    pub fn drop_gap(&mut self) {
        self.gap_start = self.start;
    }

    /// Why some gap was let go, if one was.
    pub fn lost_gap(&self) -> Option<Error> {
        self.lost_gap.clone()
    }

    pub fn spelling(&self) -> &Spelling {
        &self.spelling
    }

    /// Whether the text so far, encoded again, would be other bytes.
    pub fn is_irreversible(&self) -> bool {
        self.faults.is_irreversible.load(Ordering::Relaxed)
    }

    pub fn encoding_warning(&self) -> Option<String> {
        let is_malformed = self.faults.is_malformed.load(Ordering::Relaxed);
        let legacy =
            self.first_legacy_text.map(|place| format!("{place}: {}", encoding::LEGACY_WARNING));
        legacy.or(is_malformed.then(|| encoding::MALFORMED_WARNING.to_owned()))
    }
}
