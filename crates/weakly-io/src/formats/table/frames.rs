//! Framing a table's rows.

use std::collections::HashSet;
use std::hash::{BuildHasher, RandomState};
use std::{ops::Range, sync::Arc};

use super::cells::ends_in_quotes;
use super::columns::{Columns, Table};
use crate::driver::{Frame, Framer, Parse};
use crate::model::error::{Error, Result, quoted};
use crate::shared::cursor::lines;
use crate::shared::input::Input;

/// How many ids are remembered, to notice rows that are not sorted by id. The bound keeps memory flat.
const REMEMBERED_IDS: usize = 1 << 20;

pub(super) struct Rows {
    table: Arc<Table>,
    seen_ids: HashSet<u64>,
    hasher: RandomState,
}

impl Rows {
    pub fn new(table: Arc<Table>) -> Self {
        Self { table, seen_ids: HashSet::new(), hasher: RandomState::new() }
    }

    /// The next row of data at or after `start`.
    fn row(&self, input: &mut Input, mut start: usize) -> Result<Option<Range<usize>>> {
        while let Some(mut end) = input.line_end(start)? {
            if self.table.is_filler(&input.window()[start..end]) {
                if start == 0 {
                    input.skip_line(end)?;
                } else {
                    start = input.next_line(end)?;
                }
                continue;
            }
            let mut line = start;
            while ends_in_quotes(&input.window()[line..end], self.table.delimiter, line > start) {
                line = input.next_line(end)?;
                end = input.line_end(line)?.ok_or_else(|| {
                    input.truncated(&format!(
                        "a quoted cell of the row at {}",
                        input.place().after(&input.window()[..start])
                    ))
                })?;
            }
            return Ok(Some(start..end));
        }
        Ok(None)
    }

    /// The end of the run of rows that share the first one's id. An empty id continues the run.
    fn run_end(
        &self,
        input: &mut Input,
        mut end: usize,
        id: &[u8],
        warnings: &mut Vec<String>,
    ) -> Result<usize> {
        loop {
            let next = input.next_line(end)?;
            let Some(row) = self.row(input, next)? else { return Ok(end) };
            let next_id = self.table.id_of(&input.window()[row.clone()]);
            if next_id != id && !next_id.is_empty() {
                return Ok(end);
            }
            const BLANK: &str =
                "blank lines in a table do not part curves; use --from xy if they should";
            let is_blank = |(_, line): (usize, &[u8])| line.trim_ascii().is_empty();
            if self.table.id.is_none()
                && lines(&input.window()[next..row.start]).any(is_blank)
                && !warnings.iter().any(|said| said == BLANK)
            {
                warnings.push(BLANK.to_owned());
            }
            end = row.end;
        }
    }

    fn is_new(&mut self, id: &[u8], warnings: &mut Vec<String>) -> bool {
        let hash = self.hasher.hash_one(id);
        if self.seen_ids.len() < REMEMBERED_IDS {
            let is_new = self.seen_ids.insert(hash);
            if self.seen_ids.len() == REMEMBERED_IDS {
                warnings.push(format!("past the limit of {REMEMBERED_IDS} ids, a later one that comes again is not noticed"));
            }
            is_new
        } else {
            !self.seen_ids.contains(&hash)
        }
    }
}

impl Framer for Rows {
    fn next(&mut self, input: &mut Input, warnings: &mut Vec<String>) -> Result<Option<Frame>> {
        let Some(Range { mut end, .. }) = self.row(input, 0)? else { return Ok(None) };
        let mut parser: Arc<dyn Parse> = self.table.clone();
        if let Columns::Points(_) = self.table.columns {
            let id = self.table.id_of(&input.window()[..end]).to_vec();
            end = self.run_end(input, end, &id, warnings)?;
            if !self.is_new(&id, warnings) {
                let advice = "sort the rows by id, or choose another column with --id-column";
                let message =
                    format!("the id {} comes again after other ids; {advice}", quoted(id));
                parser = Arc::new(Error::ambiguous(message).at(input.place()));
            }
        }
        Frame::take(input, end, parser).map(Some)
    }
}
