//! A file written back in its own format: its own text, with the features' patches.

use std::borrow::Cow;
use std::io::{self, BufWriter, Seek, Write};
use std::sync::Arc;

use crate::driver::{Body, Dataset, Encoded, Layout, Margin, Notes, Sink};
use crate::model::extent::Extent;
use crate::shared::input::Spelling;
use crate::shared::spool;

#[derive(Debug)]
pub(crate) struct Rewriter {
    source: Arc<Dataset>,
    spelling: Spelling,
    /// The index after that of the last feature written; `None` before the first.
    next_index: Option<usize>,
    growth: Extent,
    /// If the opening states a box round all features, they wait here until it is known whether that must grow.
    spool: Option<BufWriter<spool::Store>>,
}

impl Rewriter {
    pub fn new(source: Arc<Dataset>, spelling: Spelling) -> Self {
        Self { source, spelling, next_index: None, growth: Extent::EMPTY, spool: None }
    }

    fn layout(&self) -> io::Result<&Layout> {
        self.source.layout.as_ref().ok_or_else(Body::misdirected)
    }

    fn write_opening(&self, out: &mut dyn Write) -> io::Result<()> {
        out.write_all(&self.spelling.byte_order_mark)?;
        self.write_margin(&self.layout()?.opening, out)
    }

    fn write_margin(
        &self,
        Margin { text, bounds }: &Margin,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let mut text = Cow::from(text);
        if let Some(bounds) = bounds
            && let Some(old) = text.get(bounds.span.clone())
            && let Some(new) = (bounds.widen)(old, self.growth)
        {
            text.to_mut().splice(bounds.span.clone(), new.bytes());
        }
        out.write_all(&self.spelling.charset.encode(&text))
    }
}

impl Sink for Rewriter {
    fn write(&mut self, feature: Encoded, out: &mut dyn Write, _: &mut Notes) -> io::Result<()> {
        let Body::Own { index, bytes, gap_length, growth } = feature.body else {
            return Err(Body::misdirected());
        };
        self.growth = self.growth.union(growth);
        let &Layout { ref opening, separator, .. } = self.layout()?;
        match self.next_index {
            None if opening.bounds.is_some() => {
                self.spool = Some(spool::open()?);
            }
            None => self.write_opening(out)?,
            Some(_) => {}
        }
        // A caller may leave features out or reorder them, and a gap fits only between its own neighbours.
        let (separator, text) = match self.next_index.replace(index + 1) {
            next if next.unwrap_or(0) == index => ("", &bytes[..]),
            None => ("", &bytes[gap_length..]),
            Some(_) => (separator, &bytes[gap_length..]),
        };
        let out = match &mut self.spool {
            Some(spool) => spool,
            None => out,
        };
        out.write_all(&self.spelling.charset.encode(separator.as_bytes()))?;
        out.write_all(&self.spelling.charset.encode(text))
    }

    fn finish(mut self: Box<Self>, source: &Dataset, out: &mut dyn Write) -> io::Result<()> {
        if let Some(error) = source.ending.get().and_then(|ending| ending.lost_gap.clone()) {
            return Err(error.into());
        }
        if self.next_index.is_none() || self.spool.is_some() {
            self.write_opening(out)?;
        }
        if let Some(spool) = self.spool.take() {
            let mut file = spool.into_inner()?;
            file.rewind()?;
            io::copy(&mut file, out)?;
        }
        match source.ending.get() {
            Some(ending) => self.write_margin(&ending.margin, out),
            None => out.write_all(&self.spelling.charset.encode(self.layout()?.closing.as_bytes())),
        }
    }
}
