//! Pieces of text that several writers make.

use std::ops::Range;

use geo_types::Coord;

use super::numerals::{NUMBER_ROOM, PAIR_ROOM, write_number, write_pair};

/// The shortest text that reads back as the same double.
pub(crate) fn push_number(out: &mut String, value: f64) {
    let mut room = [0; NUMBER_ROOM];
    let length = write_number(&mut room, value);
    out.extend(room[..length].iter().copied().map(char::from));
}

/// Writes x and y of each point with `within` between them, and `between` from one point to the next.
pub(crate) fn push_pairs<const N: usize>(
    out: &mut String,
    points: &[Coord],
    within: u8,
    between: [u8; N],
) {
    /// So many bytes are gathered before they are checked as UTF-8 and copied.
    const BATCH: usize = 512;
    let mut flush = |text: &[u8]| out.push_str(str::from_utf8(text).expect("it is ASCII"));
    let (mut text, mut end) = ([0; BATCH + 2 * PAIR_ROOM], 0);
    for &point in points {
        if end > BATCH {
            flush(&text[..std::mem::take(&mut end)]);
        }
        end += text[end..].first_chunk_mut().map_or(0, |room| write_pair(room, point, within));
        text[end..end + N].copy_from_slice(&between);
        end += N;
    }
    flush(&text[..end.saturating_sub(N)]);
}

/// Writes the items between two brackets, with commas.
pub(crate) fn push_list<T>(
    out: &mut String,
    [open, close]: [char; 2],
    items: impl IntoIterator<Item = T>,
    mut push: impl FnMut(&mut String, T),
) {
    out.push(open);
    for (index, item) in items.into_iter().enumerate() {
        if index > 0 {
            out.push(',');
        }
        push(out, item);
    }
    out.push(close);
}

pub(crate) fn hex(bytes: &[u8]) -> String {
    bytes
        .iter()
        .flat_map(|byte| [byte >> 4, byte & 15])
        .map(|digit| char::from(b"0123456789ABCDEF"[usize::from(digit)]))
        .collect()
}

/// Keeps names apart, by adding `_2`, `_3` and so on to a repeat.
pub(crate) fn make_unique<T>(attributes: &mut [(String, T)]) {
    let mut uses = std::collections::HashMap::<String, usize>::new();
    for (name, _) in attributes {
        let original = name.clone();
        while uses.contains_key(name) {
            let count = uses.entry(original.clone()).and_modify(|count| *count += 1).or_insert(2);
            *name = format!("{original}_{count}");
        }
        uses.insert(name.clone(), 1);
    }
}

/// The rings of the polygon that stands for bare lists.
pub(crate) fn closed(lists: &[crate::Path]) -> Vec<crate::Path> {
    let close = |mut list: crate::Path| {
        list.close();
        list
    };
    lists.iter().filter(|list| !list.coords.is_empty()).cloned().map(close).collect()
}

/// `text` with each range replaced. The ranges must not overlap.
pub(crate) fn edited(text: &[u8], mut edits: Vec<(Range<usize>, String)>) -> String {
    edits.sort_by_key(|(span, _)| span.start);
    let (mut out, mut copied) = (String::new(), 0);
    for (span, new) in edits {
        out.extend([&*String::from_utf8_lossy(&text[copied..span.start]), &new]);
        copied = span.end;
    }
    out + &String::from_utf8_lossy(&text[copied..])
}
