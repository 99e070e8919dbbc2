//! Bare `x y` lines, with blank lines between curves.

mod write;

use std::sync::Arc;

use crate::driver::{Claim, Dataset, Driver, Frame, Framer, Layout, Opened, Parse, Patch, Source};
use crate::model::error::{Error, Result, quoted};
use crate::model::parsed::Parsed;
use crate::shared::cursor::{Cursor, is_comment, lines};
use crate::shared::input::Input;
use crate::shared::numbers::{Numbers, is_number, may_be_row_numbers};
use crate::{Format, Geometry, Path};

/// Within how many lines the first point must come, for a file to be recognised as a list.
const MAX_TITLE_LINES: usize = 20;

pub(super) const DRIVER: Driver = Driver {
    extensions: &["xy", "xyz"],
    claim: |probe| is_recognised(probe.head).then_some(Claim::Numbers),
    ..Driver::new("xy", open)
};

fn open(source: Source<'_>) -> Result<Opened> {
    let framer = WholeFile { decimal_comma: source.options.decimal_comma };
    Ok((Box::new(framer), Dataset::new(Format::Xy).with_layout(Layout::lines(source.input))))
}

/// The whole file is one feature.
#[derive(Clone, Copy)]
struct WholeFile {
    decimal_comma: bool,
}

impl Parse for WholeFile {
    fn parse(&self, bytes: &[u8]) -> Result<Parsed> {
        parse(bytes, self.decimal_comma)
    }

    fn patch(&self, bytes: &[u8], _: &Parsed, new: &Geometry) -> Result<Patch> {
        Ok(Patch::of(write::patch(bytes, new)))
    }
}

impl Framer for WholeFile {
    fn next(&mut self, input: &mut Input, _: &mut Vec<String>) -> Result<Option<Frame>> {
        while input.grow()? {}
        let has_content = lines(input.window()).any(|(_, line)| words(line).next().is_some());
        if !has_content {
            input.skip(input.window().len());
        }
        has_content.then(|| Frame::take(input, input.window().len(), Arc::new(*self))).transpose()
    }
}

fn is_separator(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b',' | b';' | b'|' | b'"' | b'(' | b')' | 0x1a)
}

fn without_comment(line: &[u8]) -> &[u8] {
    if is_comment(line.trim_ascii_start()) {
        &[]
    } else {
        &line[..memchr::memchr(b'#', line).unwrap_or(line.len())]
    }
}

fn words(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    without_comment(line).split(|&byte| is_separator(byte)).filter(|word| !word.is_empty())
}

fn is_recognised(head: &[u8]) -> bool {
    let filled = lines(head).map(|(_, line)| line).filter(|line| words(line).next().is_some());
    filled.take(MAX_TITLE_LINES).any(is_point)
}

fn is_point(line: &[u8]) -> bool {
    words(line).all(is_number) && words(line).count() >= 2
}

fn parse(text: &[u8], decimal_comma: bool) -> Result<Parsed> {
    let (mut lists, mut list, mut warnings) = (Vec::new(), Path::default(), Vec::new());
    let mut numbers = Numbers::new(decimal_comma);
    let mut width = None;
    for (start, line) in lines(text) {
        let mut words = words(line);
        let Some(first) = words.next() else {
            if line.iter().all(|&byte| is_separator(byte)) && !list.coords.is_empty() {
                lists.push(std::mem::take(&mut list));
            }
            continue;
        };
        // A title does not start with a number, and a count of points stands alone.
        if width.is_none() && (!is_number(first) || words.next().is_none()) {
            if !first.eq_ignore_ascii_case(b"x") && warnings.is_empty() {
                warnings.push(format!(
                    "{} above the first point was skipped",
                    quoted(line.trim_ascii())
                ));
            }
            continue;
        }
        let cursor =
            Cursor { bytes: &text[..start + without_comment(line).len()], position: start };
        let (values, count) = line_values(cursor, &mut numbers)?;
        let wanted = *width.get_or_insert(count);
        if count != wanted {
            let message = format!("expected {wanted} numbers as in the first point, found {count}");
            return Err(Error::malformed(message).at_offset(start));
        }
        list.push(
            values[0],
            values[1],
            (count > 2).then_some(values[2]),
            (count > 3).then_some(values[3]),
        );
    }
    numbers.finish()?;
    lists.extend(Some(list).filter(|list| !list.coords.is_empty()));
    // Blank lines after every point are only spacing, as a doubled carriage return makes.
    if lists.len() > 1 && lists.iter().all(|list| list.coords.len() == 1) {
        let mut joined = Path::default();
        lists.iter().for_each(|list| joined.push_from(list, 0));
        lists = vec![joined];
    }
    let xs = || lists.iter().flat_map(|list| &list.coords).map(|point| point.x);
    if width > Some(2) && xs().count() > 2 && may_be_row_numbers(xs())
        || width == Some(4) && xs().count() == 2
    {
        let message = "these lines may not start with x and y; name those with --x-column and --y-column, or put the lists in brackets and use --points";
        return Err(Error::ambiguous(message).at_offset(0));
    }
    if width.ok_or_else(|| Error::malformed("found no line of `x y` numbers"))? > 2 {
        let advice = "use --x-column and --y-column to choose others";
        warnings
            .push(format!("the first two of each line's numbers were read as x and y; {advice}"));
    }
    Ok(Parsed { warnings, ..Parsed::of(Geometry::PointLists(lists)) })
}

fn line_values(mut cursor: Cursor<'_>, numbers: &mut Numbers) -> Result<([f64; 4], usize)> {
    let line = cursor.rest().trim_ascii();
    let inner_comma =
        line.windows(3).any(|w| w[0].is_ascii_digit() && w[1] == b',' && w[2].is_ascii_digit());
    let commas_are_marks = inner_comma
        && (numbers.comma_is_decimal || line.iter().any(|byte| b";\t|\"".contains(byte)));
    if inner_comma
        && !commas_are_marks
        && line.windows(2).any(|w| w[0].is_ascii_digit() && w[1] == b' ')
    {
        let advice = "use --decimal-comma if they are marks";
        let message = format!(
            "the commas in {} may part numbers or be decimal marks; {advice}",
            quoted(line)
        );
        return Err(Error::ambiguous(message).at_offset(cursor.position));
    }
    numbers.comma_is_decimal |= line.contains(&b';');
    let (mut values, mut count) = ([0.0; 4], 0);
    loop {
        cursor.skip_while(is_separator);
        if cursor.peek().is_none() && count >= 2 {
            return Ok((values, count));
        }
        if count == values.len() {
            return Err(cursor.expected("the end of the line after x, y, z and m"));
        }
        let start = cursor.position;
        let word =
            cursor.skip_while(|byte| !is_separator(byte) || byte == b',' && commas_are_marks);
        values[count] = numbers.read(word.strip_suffix(b",").unwrap_or(word), start, count < 2)?;
        count += 1;
    }
}
