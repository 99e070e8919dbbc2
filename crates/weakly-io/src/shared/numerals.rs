//! From doubles to text. Whole numbers and short decimals come from a table, which is several times as fast as zmij, which
//! gets the rest.

use geo_types::Coord;
use wide::bytemuck::cast;
use wide::{f64x2, u64x2};

/// 2^52. Adding it to a small whole number leaves that number in the low bits of the sum.
const SHIFT: f64 = (1u64 << 52) as f64;

/// The most bytes that [`write_number`] touches.
pub(crate) const NUMBER_ROOM: usize = 32;
/// The same for [`write_pair`].
pub(crate) const PAIR_ROOM: usize = 2 * NUMBER_ROOM + 1;

/// Puts the shortest text that reads back as the same double at the start of `room`, and returns its length.
#[inline(always)]
pub(crate) fn write_number(room: &mut [u8; NUMBER_ROOM], value: f64) -> usize {
    let whole = (value.abs() + SHIFT).to_bits() as u32;
    if f64::from(whole) == value.abs() && (1..100_000_000).contains(&whole) {
        return write_whole(room, value, whole);
    }
    // A decimal of up to 15 digits that reads back as the double is its shortest text. Below this range there is an exponent.
    let shifted = value.abs() * 1e8 + SHIFT;
    if !(1e-5..1e7).contains(&value.abs()) || (shifted - SHIFT) / 1e8 != value.abs() {
        return write_long(room, value);
    }
    let units = shifted.to_bits() ^ SHIFT.to_bits();
    let (whole, fraction) = ((units / 100_000_000) as u32, (units % 100_000_000) as u32);
    let end = write_whole(room, value, whole);
    let digits = u64::from(padded(fraction / 10_000)) | u64::from(padded(fraction % 10_000)) << 32;
    room[end] = b'.';
    room[end + 1..end + 9].copy_from_slice(&digits.to_le_bytes());
    end + 9 - (digits.swap_bytes() ^ u64::from_le_bytes(*b"00000000")).trailing_zeros() as usize / 8
}

/// The sign of `value`, and a number below 10^8.
#[inline(always)]
fn write_whole(room: &mut [u8; NUMBER_ROOM], value: f64, whole: u32) -> usize {
    let sign = usize::from(value < 0.0);
    room[0] = b'-';
    if whole < 10_000 {
        return write_short(room, sign, whole as usize);
    }
    let end = write_short(room, sign, whole as usize / 10_000);
    room[end..end + 4].copy_from_slice(&padded(whole % 10_000).to_le_bytes());
    end + 4
}

/// Four digits, the first in the lowest byte.
#[inline(always)]
fn padded(number: u32) -> u32 {
    let (text, length) = short_number(number as usize);
    text << (32 - 8 * length) | u32::from_le_bytes(*b"0000")
}

/// As [`write_number`], for x and y with `within` between them.
#[inline(always)]
pub(crate) fn write_pair(room: &mut [u8; PAIR_ROOM], point: Coord, within: u8) -> usize {
    let number =
        |room: &mut [u8], value| room.first_chunk_mut().map_or(0, |room| write_number(room, value));
    room.first_chunk_mut().and_then(|room| write_short_pair(room, point, within)).unwrap_or_else(
        || {
            let end = number(room, point.x);
            room[end] = within;
            end + 1 + number(&mut room[end + 1..], point.y)
        },
    )
}

/// Writes both coordinates if they are whole, from 0 to 9999, as in contours and tiles.
#[inline(always)]
fn write_short_pair(room: &mut [u8; NUMBER_ROOM], point: Coord, within: u8) -> Option<usize> {
    let (values, shift) = (f64x2::from_array(point.into()), f64x2::splat(SHIFT));
    let shifted = values + shift;
    // Comparing bits tells -0 from 0.
    let are_whole = cast::<_, u64x2>(shifted - shift).simd_eq(cast::<_, u64x2>(values)).all();
    let [x, y] = cast::<_, [u64; 2]>(shifted).map(|bits| bits ^ SHIFT.to_bits());
    (are_whole && x < 10_000 && y < 10_000).then(|| {
        let end = write_short(room, 0, x as usize);
        room[end] = within;
        write_short(room, end + 1, y as usize)
    })
}

/// Returns where the number ends.
#[inline(always)]
fn write_short(room: &mut [u8; NUMBER_ROOM], at: usize, number: usize) -> usize {
    let (text, length) = short_number(number);
    room[at..at + 4].copy_from_slice(&text.to_le_bytes());
    at + length
}

/// The text of a number below 10,000, with its first digit in the lowest byte and zero bytes after its last, and its length.
#[inline(always)]
fn short_number(number: usize) -> (u32, usize) {
    /// No digit has the top two bits of its byte set, so those of the word count the digits after the first.
    const fn spell(mut number: usize) -> u32 {
        let (mut text, mut more) = (0, 0);
        loop {
            (text, number) = (text << 8 | (b'0' as usize + number % 10) as u32, number / 10);
            if number == 0 {
                return text | more << 30;
            }
            more += 1;
        }
    }
    static TABLE: [u32; 10_000] = {
        let (mut table, mut number) = ([0; 10_000], 0);
        while number < 10_000 {
            table[number] = spell(number);
            number += 1;
        }
        table
    };
    let word = if crate::model::limits::IS_SMALL { spell(number) } else { TABLE[number] };
    (word & u32::MAX >> 2, 1 + (word >> 30) as usize)
}

#[inline(always)]
fn write_long(room: &mut [u8; NUMBER_ROOM], value: f64) -> usize {
    if !(1e-5..1e8).contains(&value.abs()) {
        return write_extreme(room, value);
    }
    let mut buffer = zmij::Buffer::new();
    let text = buffer.format_finite(value).as_bytes();
    // Copies of a fixed length need no call.
    match (text.first_chunk::<16>(), text.last_chunk::<8>()) {
        (Some(first), Some(last)) if text.len() <= 24 => {
            room[..16].copy_from_slice(first);
            room[text.len() - 8..text.len()].copy_from_slice(last);
        }
        _ => room[..text.len()].copy_from_slice(text),
    }
    text.len()
}

#[inline(never)]
fn write_extreme(room: &mut [u8; NUMBER_ROOM], value: f64) -> usize {
    let mut buffer = zmij::Buffer::new();
    let text = match value.abs() < 1e15 {
        true => buffer.format_finite(value),
        false => &buffer.format(value).replace('+', ""),
    };
    // Readers that take `-0` for an integer would lose its sign.
    let text = text.strip_suffix(".0").filter(|&whole| whole != "-0").unwrap_or(text);
    room[..text.len()].copy_from_slice(text.as_bytes());
    text.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn written(value: f64) -> String {
        let mut room = [0; NUMBER_ROOM];
        let length = write_number(&mut room, value);
        String::from_utf8(room[..length].to_vec()).unwrap()
    }

    #[test]
    fn numbers_read_back_and_have_the_fewest_digits() {
        let digits = |text: &str| {
            let mantissa = text.split('e').next().unwrap().replace(['-', '.'], "");
            mantissa.trim_matches('0').len()
        };
        let mut rng = fastrand::Rng::with_seed(3);
        let random = (0..300_000).map(|round| match round % 4 {
            3 => (rng.i64(..) >> rng.u8(10..64)) as f64 / 10f64.powi(rng.i32(0..11)),
            0 => f64::from_bits(rng.u64(..)),
            1 => (rng.i64(..) >> rng.u8(..64)) as f64,
            _ => rng.f64() * 10f64.powi(rng.i32(-9..19)),
        });
        for value in random.filter(|value| value.is_finite()) {
            let text = written(value);
            assert_eq!(text.parse::<f64>().unwrap().to_bits(), value.to_bits(), "{text}");
            assert_eq!(digits(&text), digits(&format!("{value:e}")), "{text}");
            let mut general = [0; NUMBER_ROOM];
            let length = write_extreme(&mut general, value);
            assert_eq!(text.as_bytes(), &general[..length], "{text}");
        }
    }

    #[test]
    fn each_range_has_its_notation() {
        let all = "0 -0.0 0.5 99999999 100000000 4294967297 9000000000000000 1e16 -1.5e300 0.00001 1e-6 NaN inf -inf";
        for text in all.split(' ') {
            assert_eq!(written(text.parse().unwrap()), text);
        }
    }

    #[test]
    fn only_short_whole_pairs_come_from_the_table() {
        let written = |x, y| {
            let mut room = [0; NUMBER_ROOM];
            write_short_pair(&mut room, Coord { x, y }, b' ').map(|end| room[..end].to_vec())
        };
        for x in 0..10_000 {
            assert_eq!(
                written(x.into(), (9999 - x).into()),
                Some(format!("{x} {}", 9999 - x).into())
            );
        }
        for other in [-0.0, -1.0, 0.25, 1e-300, 1e4, 4_294_967_297.0, 1e300, f64::NAN] {
            assert_eq!([written(other, 1.0), written(1.0, other)], [None, None], "{other}");
        }
    }
}
