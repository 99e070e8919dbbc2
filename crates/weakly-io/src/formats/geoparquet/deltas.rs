//! Delta-encoded strings start with counts, and the parquet crate allocates for those without checking them.

use std::fs::File;

use parquet::basic::Encoding;
use parquet::column::page::{Page, PageMetadata, PageReader};
use parquet::errors::{ParquetError, Result};
use parquet::file::serialized_reader::SerializedPageReader;
use parquet::schema::types::ColumnDescPtr;

use super::thrift::varint;

pub(super) struct CheckedPages {
    pub pages: SerializedPageReader<File>,
    pub column: ColumnDescPtr,
}

impl CheckedPages {
    /// `None` if a list of lengths is longer than the page has values, or is cut short.
    fn check(&self, page: &Page) -> Option<()> {
        let lists = match page.encoding() {
            Encoding::DELTA_LENGTH_BYTE_ARRAY => 1,
            Encoding::DELTA_BYTE_ARRAY => 2,
            _ => return Some(()),
        };
        let mut rest = &page.buffer()[..];
        match *page {
            Page::DataPageV2 { def_levels_byte_len, rep_levels_byte_len, .. } => {
                rest.split_off(..def_levels_byte_len as usize + rep_levels_byte_len as usize)?;
            }
            Page::DataPage { rep_level_encoding, def_level_encoding, .. } => {
                let levels = [
                    (self.column.max_rep_level(), rep_level_encoding),
                    (self.column.max_def_level(), def_level_encoding),
                ];
                for (_, encoding) in levels.into_iter().filter(|&(most, _)| most > 0) {
                    let (&length, after) =
                        rest.split_first_chunk().filter(|_| encoding == Encoding::RLE)?;
                    rest = after.get(u32::from_le_bytes(length) as usize..)?;
                }
            }
            Page::DictionaryPage { .. } => return None,
        }
        // A page of nulls may have no list at all.
        if rest.is_empty() {
            Some(())
        } else {
            (0..lists).try_for_each(|_| skip_list(&mut rest, page.num_values().into()))
        }
    }
}

/// After its header come blocks, each with a least delta, a width in bits for each of its parts, and the parts in use.
fn skip_list(rest: &mut &[u8], most: u64) -> Option<()> {
    let [block, parts, count, _first] = [(); 4].map(|()| varint(rest).ok());
    let (in_part, mut left) = (
        block?.checked_div(parts?).filter(|&it| it > 0)?,
        count.filter(|&it| it <= most)?.saturating_sub(1),
    );
    while left > 0 {
        varint(rest).ok()?;
        for &width in rest.split_off(..parts?.try_into().ok()?)? {
            if left > 0 {
                let length = usize::try_from(in_part.checked_mul(width.into())? / 8).ok()?;
                *rest = rest.get(length..).unwrap_or_default();
                left = left.saturating_sub(in_part);
            }
        }
    }
    Some(())
}

impl Iterator for CheckedPages {
    type Item = Result<Page>;

    fn next(&mut self) -> Option<Self::Item> {
        self.get_next_page().transpose()
    }
}

impl PageReader for CheckedPages {
    fn get_next_page(&mut self) -> Result<Option<Page>> {
        match self.pages.get_next_page()? {
            Some(page) if self.check(&page).is_none() => {
                Err(ParquetError::General("a page's lengths are damaged".into()))
            }
            page => Ok(page),
        }
    }

    fn peek_next_page(&mut self) -> Result<Option<PageMetadata>> {
        self.pages.peek_next_page()
    }

    fn skip_next_page(&mut self) -> Result<()> {
        self.pages.skip_next_page()
    }
}
