//! Numbers as people type them.

use super::digits::leading_number;
use crate::model::error::{Error, Result, quoted};

fn only_number(text: &[u8]) -> Option<f64> {
    leading_number(text).filter(|&(_, length)| length == text.len()).map(|(value, _)| value)
}

fn with_ascii_minus(text: &[u8]) -> String {
    String::from_utf8_lossy(text).replace('\u{2212}', "-")
}

/// Whether `text` is a number, with either decimal mark.
pub(crate) fn is_number(text: &[u8]) -> bool {
    only_number(text).is_some()
        || only_number(with_ascii_minus(text).replace(',', ".").as_bytes()).is_some()
}

/// Whether a first column counts up by one from 0 or 1, or holds one such number throughout, as an index does.
pub(crate) fn may_be_row_numbers(mut column: impl Iterator<Item = f64> + Clone) -> bool {
    let Some(first @ (0.0 | 1.0)) = column.next() else { return false };
    column.clone().all(|value| value == first)
        || column.zip(1..).all(|(value, row)| value == first + f64::from(row))
}

/// Reads one feature's numbers, whose decimal mark may be a point or a comma, but not both.
pub(crate) struct Numbers {
    pub comma_is_decimal: bool,
    /// The first number such as `1,234`, whose comma may group thousands, until another number shows it to be a decimal mark.
    doubtful: Option<Error>,
    first_point: Option<usize>,
    saw_comma: bool,
}

impl Numbers {
    pub fn new(comma_is_decimal: bool) -> Self {
        Self { comma_is_decimal, doubtful: None, first_point: None, saw_comma: false }
    }

    pub fn read(&mut self, text: &[u8], offset: usize, must_be_finite: bool) -> Result<f64> {
        if text.contains(&b'.') {
            self.first_point.get_or_insert(offset);
        }
        let wanted = match only_number(text).or_else(|| self.read_local(text, offset)) {
            Some(value) if value.is_finite() || !must_be_finite => return Ok(value),
            Some(_) => "a finite number",
            None if text.contains(&b',') && text.last().is_some_and(u8::is_ascii_digit) => {
                "a number without digit grouping"
            }
            None => "a number",
        };
        let found = if text.is_empty() { "nothing".to_owned() } else { quoted(text) };
        Err(Error::malformed(format!("expected {wanted}, found {found}")).at_offset(offset))
    }

    fn read_local(&mut self, text: &[u8], offset: usize) -> Option<f64> {
        let plain = with_ascii_minus(text);
        if let Some((before, after)) = plain.trim_start_matches(['-', '+']).split_once(',') {
            self.saw_comma = true;
            self.comma_is_decimal |=
                after.len() != 3 || before.len() > 3 || before.starts_with('0');
            if !self.comma_is_decimal && self.doubtful.is_none() {
                let advice = "use --decimal-comma if it is a decimal mark, or else save without digit grouping";
                let message =
                    format!("the comma in {} may group thousands; {advice}", quoted(text));
                self.doubtful = Some(Error::ambiguous(message).at_offset(offset));
            }
        }
        only_number(plain.replace(',', ".").trim().as_bytes())
    }

    pub fn finish(self) -> Result<()> {
        if let (Some(offset), true) = (self.first_point, self.saw_comma) {
            let message = "some numbers have a point and others a comma; save with one decimal mark and no grouping";
            return Err(Error::malformed(message).at_offset(offset));
        }
        self.doubtful.filter(|_| !self.comma_is_decimal).map_or(Ok(()), Err)
    }
}
