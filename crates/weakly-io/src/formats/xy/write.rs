//! New lines of points, spelled as the first of the old ones is.

use super::{is_point, is_separator, without_comment, words};
use crate::shared::cursor::lines;
use crate::shared::text::push_number;
use crate::{CurveKind, Geometry, Path};

/// What stood above the first point stays, and later comments move up below it. A count of the points is
/// brought up to date if there is still one list, and any other lone number is dropped.
pub(super) fn patch(text: &[u8], new: &Geometry) -> String {
    let lossy = String::from_utf8_lossy;
    let (start, first) = lines(text).find(|(_, line)| is_point(line)).unwrap_or_default();
    let line_end = match text[start + first.len()..] {
        [b'\r', b'\n', ..] => "\r\n",
        [b'\r', ..] => "\r",
        _ => "\n",
    };
    let repeats_first = first_list_is_closed(&text[start..]);
    let count_of = |(kind, path): (_, &Path)| match kind == CurveKind::Ring && !repeats_first {
        true => path.without_closing_vertex().len(),
        false => path.coords.len(),
    };
    let old_count = lines(text).filter(|(_, line)| is_point(line)).count().to_string();
    let new_count = new.curves().next().filter(|_| new.curves().count() == 1).map(count_of);
    let mut out = String::new();
    for (offset, line) in lines(text) {
        if let Some(count) =
            new_count.filter(|_| offset < start && words(line).eq([old_count.as_bytes()]))
        {
            out.extend([&lossy(line).replacen(&old_count, &count.to_string(), 1), line_end]);
            continue;
        }
        let is_count = words(line).count() == 1 && words(line).flatten().all(u8::is_ascii_digit);
        let kept =
            if offset < start && !is_count { line } else { &line[without_comment(line).len()..] };
        if !kept.is_empty() {
            // Without a point below it, the reader would not recognise a title as one.
            let is_stranded = new.curves().next().is_none() && words(kept).next().is_some();
            out += if is_stranded { "# " } else { "" };
            out.extend([&*lossy(kept), line_end]);
        }
    }
    let first = without_comment(first).trim_ascii();
    let separator = [";", "\t", "|", ", ", " ", ","]
        .into_iter()
        .find(|it| lossy(first).contains(it))
        .unwrap_or(" ");
    let has_decimal_comma = !separator.starts_with(',')
        && text[start..].contains(&b',')
        && commas_are_marks(&text[start..]);
    for (number, (kind, path)) in new.curves().enumerate() {
        out.extend((number > 0).then_some(line_end));
        for (index, point) in path.coords[..count_of((kind, path))].iter().enumerate() {
            let extras = [path.z(), path.m()].into_iter().flatten().map(|values| values[index]);
            for (axis, value) in [point.x, point.y].into_iter().chain(extras).enumerate() {
                let mut number = String::new();
                push_number(&mut number, value);
                out.extend((axis > 0).then_some(separator));
                out += &if has_decimal_comma { number.replace('.', ",") } else { number };
            }
            out += line_end;
        }
    }
    out
}

/// Given that they do not part the first point's numbers.
fn commas_are_marks(text: &[u8]) -> bool {
    let is_mark = |w: &[u8]| w[0].is_ascii_digit() && w[1] == b',' && w[2].is_ascii_digit();
    lines(text).any(|(_, line)| without_comment(line).windows(3).any(is_mark))
}

fn first_list_is_closed(text: &[u8]) -> bool {
    let list = lines(text)
        .map(|(_, line)| line)
        .take_while(|line| !line.iter().all(|&byte| is_separator(byte)));
    let mut points = list.filter(|line| is_point(line));
    points.next().zip(points.last()).is_some_and(|(first, last)| words(first).eq(words(last)))
}
