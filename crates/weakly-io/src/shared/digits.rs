//! Between doubles and their text. Plain decimals are most of a file, so they are read and written eight digits at a
//! time. That takes under half the instructions of the crates, which get every other form.

use geo_types::Coord;
use wide::u8x16;

const EACH_BYTE: u64 = 0x0101_0101_0101_0101;
const ZEROS: u64 = b'0' as u64 * EACH_BYTE;
/// Up to this many digits fit 64 bits.
const MAX_DIGITS: usize = 19;

const fn powers(base: u64) -> [u64; MAX_DIGITS + 1] {
    let (mut powers, mut exponent) = ([1; MAX_DIGITS + 1], 1);
    while exponent <= MAX_DIGITS {
        powers[exponent] = base * powers[exponent - 1];
        exponent += 1;
    }
    powers
}

const TENS: [u64; MAX_DIGITS + 1] = powers(10);
const FIVES: [u64; MAX_DIGITS + 1] = powers(5);

/// The nearest double to the number that `bytes` start with, and its length.
#[inline(always)]
pub(crate) fn leading_number(bytes: &[u8]) -> Option<(f64, usize)> {
    plain_decimal(bytes).or_else(|| fast_float2::parse_partial(bytes).ok())
}

/// The eight bytes from `at` on, with zeros past the end.
#[inline(always)]
fn word_at(bytes: &[u8], at: usize) -> u64 {
    match (bytes.get(at..).and_then(<[u8]>::first_chunk), bytes.last_chunk()) {
        (Some(&word), _) => u64::from_le_bytes(word),
        (None, Some(&last)) => {
            u64::from_le_bytes(last).unbounded_shr(8 * (at + 8 - bytes.len()) as u32)
        }
        (None, None) => {
            bytes.iter().skip(at).rev().fold(0, |word, &byte| word << 8 | u64::from(byte))
        }
    }
}

/// How many digits a word starts with.
#[inline(always)]
fn digit_count(word: u64) -> usize {
    // A byte's top bit is set if it is 10 or more. A carry spoils only the bytes after such a one.
    let values = word ^ ZEROS;
    ((values.wrapping_add(0x76 * EACH_BYTE) | values) & (0x80 * EACH_BYTE)).trailing_zeros()
        as usize
        / 8
}

/// The value of a word's first `count` bytes, which are 1 to 8 digits.
#[inline(always)]
fn value_of(word: u64, count: usize) -> u32 {
    // With zeros in front, each product merges neighbours: into numbers of two, four and eight digits.
    let ones = word.wrapping_shl(64 - 8 * count as u32) & (0x0f * EACH_BYTE);
    let pairs = ones.wrapping_mul(10 << 8 | 1) >> 8 & 0x00ff_00ff_00ff_00ff;
    let fours = pairs.wrapping_mul(100 << 16 | 1) >> 16 & 0x0000_ffff_0000_ffff;
    (fours.wrapping_mul(10_000 << 32 | 1) >> 32) as u32
}

/// `None` unless it has under eight digits before any point, at most 19 in all, and no exponent.
#[inline(always)]
fn plain_decimal(bytes: &[u8]) -> Option<(f64, usize)> {
    let sign = usize::from(bytes.first() == Some(&b'-'));
    let word = word_at(bytes, sign);
    let whole @ 1..8 = digit_count(word) else { return None };
    let (mut digits, mut end, mut places) = (u64::from(value_of(word, whole)), sign + whole, 0);
    if (word >> (8 * whole)) as u8 == b'.' {
        let mut count = 8;
        while count == 8 {
            let word = word_at(bytes, end + 1 + places);
            count = digit_count(word);
            places += count;
            if whole + places > MAX_DIGITS {
                return None;
            } else if count > 0 {
                digits = digits * TENS[count] + u64::from(value_of(word, count));
            }
        }
        end += 1 + places;
    }
    let value = f64::from_bits(scaled(digits, places).to_bits() | (sign as u64) << 63);
    (!matches!(bytes.get(end), Some(b'e' | b'E'))).then_some((value, end))
}

/// The nearest double to `digits / 10^places`.
#[inline(always)]
fn scaled(digits: u64, places: usize) -> f64 {
    if digits < 1 << 53 {
        // Both are doubles, so one division rounds correctly.
        return digits.cast_signed() as f64
            / (FIVES[places].cast_signed() as f64 * f64::from(1 << places));
    }
    // The quotient gets 62 or 63 bits. Its lowest then stands for any remainder, and the conversion rounds.
    let shift = 62 + digits.leading_zeros() - FIVES[places].leading_zeros();
    let dividend = u128::from(digits) << shift;
    let quotient = (dividend / u128::from(FIVES[places])) as u64;
    let is_inexact = quotient.wrapping_mul(FIVES[places]) != dividend as u64;
    let scale = f64::from_bits((1023 - u64::from(shift) - places as u64) << 52);
    (quotient | u64::from(is_inexact)).cast_signed() as f64 * scale
}

/// Two finite numbers with one space between them, and their length.
#[inline(always)]
pub(crate) fn leading_pair(bytes: &[u8]) -> Option<(Coord, usize)> {
    whole_pair(bytes).or_else(|| any_pair(bytes))
}

/// Contours, tiles and layouts have short whole numbers. One look at 16 bytes finds the ends of both.
#[inline(always)]
fn whole_pair(bytes: &[u8]) -> Option<(Coord, usize)> {
    let window: &[u8; 16] = bytes.first_chunk()?;
    let values = u8x16::from_array(*window) - u8x16::splat(b'0');
    let others = !values.min(u8x16::splat(9)).simd_eq(values).to_bitmask();
    let (first, end) =
        (others.trailing_zeros() as usize, (others & (others - 1)).trailing_zeros() as usize);
    let second = end.wrapping_sub(first + 1);
    if !((1..8).contains(&first)
        && (1..8).contains(&second)
        && window[first] == b' '
        && matches!(window[end % 16], b',' | b')'))
    {
        return None;
    }
    let number = |at: usize, count| f64::from(value_of(word_at(window, at), count));
    Some((Coord { x: number(0, first), y: number(first + 1, second) }, end))
}

#[inline(never)]
fn any_pair(bytes: &[u8]) -> Option<(Coord, usize)> {
    let (x, first) = leading_number(bytes)?;
    let (y, second) = leading_number(bytes.get(first..)?.strip_prefix(b" ")?)?;
    (x.is_finite() && y.is_finite()).then_some((Coord { x, y }, first + 1 + second))
}

/// The most bytes that [`write_number`] touches.
pub(crate) const NUMBER_ROOM: usize = 32;

/// Puts the shortest text that reads back as the same double at the start of `room`, and returns its length.
#[inline(always)]
pub(crate) fn write_number(room: &mut [u8; NUMBER_ROOM], value: f64) -> usize {
    // Adding this leaves a small whole number in the low bits.
    let whole = (value.abs() + (1u64 << 52) as f64).to_bits() as u32;
    if !(1..100_000_000).contains(&whole) || f64::from(whole) != value.abs() {
        return write_fraction(room, value);
    }
    // Each step halves the numbers that lie side by side in the word.
    let fours = u64::from(whole / 10_000) | u64::from(whole % 10_000) << 32;
    let hundreds = (fours * 10_486) >> 20 & 0x0000_007f_0000_007f;
    let pairs = hundreds | (fours - 100 * hundreds) << 16;
    let tens = (pairs * 103) >> 10 & 0x000f_000f_000f_000f;
    let ones = tens | (pairs - 10 * tens) << 8;
    let (zeros, sign) = (ones.trailing_zeros() as usize / 8 % 8, usize::from(value < 0.0));
    room[0] = b'-';
    room[sign..sign + 8].copy_from_slice(&((ones | ZEROS) >> (8 * zeros)).to_le_bytes());
    sign + 8 - zeros
}

fn write_fraction(room: &mut [u8; NUMBER_ROOM], value: f64) -> usize {
    let (mut fast, mut general) = (zmij::Buffer::new(), ryu::Buffer::new());
    // The faster of the two spells exponents with a plus.
    let text = if value.abs() < 1e15 { fast.format_finite(value) } else { general.format(value) };
    // Readers that take `-0` for an integer would lose its sign.
    let text = text.strip_suffix(".0").filter(|&whole| whole != "-0").unwrap_or(text);
    room[..text.len()].copy_from_slice(text.as_bytes());
    text.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_read_as_by_the_crate(text: &[u8]) {
        let bits = |(value, length): (f64, usize)| (value.to_bits(), length);
        assert_eq!(
            leading_number(text).map(bits),
            fast_float2::parse_partial(text).ok().map(bits),
            "{}",
            text.escape_ascii()
        );
    }

    #[test]
    fn any_text_reads_as_the_crate_has_it() {
        let (mut rng, mut pairs) = (fastrand::Rng::with_seed(1), 0);
        for round in 0..400_000 {
            let byte = |_| match rng.u8(..if round % 2 == 0 { 9 } else { 30 }) {
                0 => rng.u8(..),
                1 | 2 => rng.choice(*b"-...eE   ,,)/:").unwrap(),
                _ => rng.u8(b'0'..=b'9'),
            };
            let text: Vec<u8> = (0..24).map(byte).collect();
            let text = &text[..rng.usize(..=24)];
            assert_read_as_by_the_crate(text);
            pairs += usize::from(
                whole_pair(text).inspect(|&pair| assert_eq!(Some(pair), any_pair(text))).is_some(),
            );
        }
        assert!(pairs > 100, "{pairs}");
    }

    #[test]
    fn decimals_at_and_beside_halfway_round_correctly() {
        let mut rng = fastrand::Rng::with_seed(2);
        for _ in 0..100_000 {
            let low = (rng.f64() + 1.0) * 2f64.powi(rng.i32(-4..23));
            let places = MAX_DIGITS - (low as u64).to_string().len() - rng.usize(..3);
            let [below, above] = [low, low.next_up()]
                .map(|it| format!("{it:.places$}").replace('.', "").parse::<u64>().unwrap());
            for digits in (0..3).map(|step| (below.midpoint(above) + step).saturating_sub(1)) {
                assert_read_as_by_the_crate(
                    format!("{}.{:0places$}", digits / TENS[places], digits % TENS[places])
                        .as_bytes(),
                );
            }
        }
    }

    #[test]
    fn numbers_are_written_as_ryu_has_them() {
        let mut rng = fastrand::Rng::with_seed(3);
        let random = (0..200_000).map(|round| match round % 3 {
            0 => f64::from_bits(rng.u64(..)),
            1 => (rng.i64(..) >> rng.u8(..64)) as f64,
            _ => rng.f64() * 10f64.powi(rng.i32(-9..19)),
        });
        for value in
            random.chain([0.0, 99_999_999.0, 1e8, 0.5, 4_294_967_297.0, f64::NAN, f64::INFINITY])
        {
            let (mut room, mut buffer) = ([0; NUMBER_ROOM], ryu::Buffer::new());
            let length = write_number(&mut room, value);
            assert_eq!(
                str::from_utf8(&room[..length]).unwrap(),
                buffer.format(value).trim_end_matches(".0")
            );
        }
    }
}
