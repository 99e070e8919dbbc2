//! From text to doubles. Plain decimals are most of a file, so they are read eight or sixteen digits at a time.
//! That takes under half the instructions of fast-float2, which reads every other form.

use std::num::NonZero;

use geo_types::Coord;
use wide::bytemuck::cast;
use wide::{f64x2, i16x8, i32x4, u8x16, u16x8};

const EACH_BYTE: u64 = 0x0101_0101_0101_0101;
const ZEROS: u64 = b'0' as u64 * EACH_BYTE;
/// How many bytes [`whole_pair`] looks at.
pub(crate) const WINDOW: usize = 24;
/// How many bytes [`short_decimal`] looks at.
const DECIMAL_WINDOW: usize = 26;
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
    if let Some(window) = bytes.first_chunk()
        && let found @ Some(_) = short_decimal(window)
    {
        return found;
    }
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

/// Sixteen bytes, each less `'0'`, and a mask with a bit set for each that is no digit. Bits past the sixteenth are set too.
#[inline(always)]
fn digit_values(bytes: [u8; 16]) -> (u8x16, u32) {
    let values = u8x16::from_array(bytes) - u8x16::splat(b'0');
    (values, !values.min(u8x16::splat(9)).simd_eq(values).to_bitmask())
}

/// As [`value_of`], for two runs of eight digits at once.
#[inline(always)]
fn values_of(ones: u8x16) -> i32x4 {
    let pairs: i16x8 = cast((cast::<_, u16x8>(ones) * u16x8::splat(10 << 8 | 1)) >> 8);
    let merge = |halves: i16x8, weight: i32| halves.dot(cast(i32x4::splat(1 << 16 | weight)));
    merge(i16x8::from_i32x8_saturate(cast([merge(pairs, 100); 2])), 10_000)
}

/// A number with up to 7 digits before the point and 16 after it, as degrees and metres have, in one step. `None` for any
/// other, and for the few that are tiny or nearly halfway between two doubles.
#[inline(always)]
fn short_decimal(window: &[u8; DECIMAL_WINDOW]) -> Option<(f64, usize)> {
    const PLACES: usize = 16;
    /// 2^117 / 10^16.
    const RECIPROCAL: u128 = (1 << 101) / FIVES[PLACES] as u128;
    const FIRST_BYTES: [[u8; PLACES]; 2] = [[0xff; PLACES], [0; PLACES]];
    let sign = usize::from(window[0] == b'-');
    let word = word_at(window, sign);
    let whole @ 1..8 = digit_count(word) else { return None };
    let [b'.', fraction @ ..] = &window[sign + whole..] else { return None };
    let (values, others) = digit_values(*fraction.first_chunk()?);
    let places = others.trailing_zeros() as usize;
    if matches!(fraction.get(places)?, b'0'..=b'9' | b'e' | b'E') || cfg!(target_endian = "big") {
        return None;
    }
    let kept = u8x16::from_array(*FIRST_BYTES.as_flattened()[PLACES - places..].first_chunk()?);
    let [high, low, ..] = values_of(values & kept).to_array().map(|eight| u64::from(eight as u32));
    // The number with 103 bits after the point.
    let fixed = (u128::from(value_of(word, whole)) << 103)
        + ((u128::from(high * TENS[8] + low) * RECIPROCAL) >> 14);
    // Its first 63 bits are under 2 short of the truth. Rounding drops ten of them, and halfway those are 512.
    let shift = NonZero::new((fixed >> 64) as u64)?.leading_zeros();
    let leading = ((fixed << shift) >> 65) as i64;
    let scale = f64::from_bits((sign as u64) << 63 | (1023 + 65 - 103 - u64::from(shift)) << 52);
    (!(510..=512).contains(&(leading & 0x3ff)))
        .then(|| (leading as f64 * scale, sign + whole + 1 + places))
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

/// Two short whole numbers with one space between them, as contours, tiles and layouts have, and their length. One look
/// finds the ends of both. The caller must see that what follows ends a number.
#[inline(always)]
pub(crate) fn whole_pair(window: &[u8; WINDOW]) -> Option<(Coord, usize)> {
    let (_, others) = digit_values(*window.first_chunk()?);
    let (first, end) =
        (others.trailing_zeros() as usize, (others & (others - 1)).trailing_zeros() as usize);
    let second = end.wrapping_sub(first + 1);
    let are_short = (first.wrapping_sub(1) | second.wrapping_sub(1)) < 8;
    if !are_short || window[first % 16] != b' ' || cfg!(target_endian = "big") {
        return None;
    }
    let word =
        |at: usize, count: usize| word_at(window, at % 16).wrapping_shl(64 - 8 * count as u32);
    let ones = cast::<_, u8x16>([word(0, first), word(first + 1, second)]) & u8x16::splat(0x0f);
    Some((f64x2::from_i32x4_lower2(values_of(ones)).to_array().into(), end))
}

/// Two [short decimals](short_decimal) with one space between them, and their length.
#[inline(always)]
pub(crate) fn decimal_pair(window: &[u8; 2 * DECIMAL_WINDOW]) -> Option<(Coord, usize)> {
    let (x, first) = short_decimal(window.first_chunk()?)?;
    let (y, second) = short_decimal(window[first..].strip_prefix(b" ")?.first_chunk()?)?;
    Some((Coord { x, y }, first + 1 + second))
}

/// Two finite numbers with one space between them, and their length.
#[inline(never)]
pub(crate) fn any_pair(bytes: &[u8]) -> Option<(Coord, usize)> {
    let (x, first) = leading_number(bytes)?;
    let (y, second) = leading_number(bytes.get(first..)?.strip_prefix(b" ")?)?;
    (x.is_finite() && y.is_finite()).then_some((Coord { x, y }, first + 1 + second))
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
            let text: Vec<u8> = (0..28).map(byte).collect();
            let text = &text[..rng.usize(..=56).min(28)];
            assert_read_as_by_the_crate(text);
            let pair = text.first_chunk().and_then(whole_pair);
            let pair = pair.filter(|&(_, end)| b",)".contains(&text[end]));
            pairs += usize::from(pair.inspect(|_| assert_eq!(pair, any_pair(text))).is_some());
        }
        assert!(pairs > 100, "{pairs}");
    }

    #[test]
    fn sixteen_places_round_correctly_at_every_size() {
        let mut rng = fastrand::Rng::with_seed(3);
        for _ in 0..100_000 {
            // A double's last bit is 2^-52 of it, so this is halfway to the next, as nearly as 16 places can say.
            let low = (rng.f64() + 1.0) * 2f64.powi(rng.i32(-55..23));
            let [below, above] = [low, low.next_up()]
                .map(|it| format!("{it:.16}").replace('.', "").parse::<u128>().unwrap());
            let digits = below.midpoint(above) + rng.u128(..2);
            let (whole, fraction) = (digits / TENS[16] as u128, digits % TENS[16] as u128);
            assert_read_as_by_the_crate(
                format!("-{whole}.{fraction:016}{:WINDOW$}", "").as_bytes(),
            );
        }
    }

    #[test]
    fn decimals_at_and_beside_halfway_round_correctly() {
        let (mut rng, mut in_one_step) = (fastrand::Rng::with_seed(2), 0);
        for _ in 0..100_000 {
            let low = (rng.f64() + 1.0) * 2f64.powi(rng.i32(-4..23));
            let places = MAX_DIGITS - (low as u64).to_string().len() - rng.usize(..3);
            let [below, above] = [low, low.next_up()]
                .map(|it| format!("{it:.places$}").replace('.', "").parse::<u64>().unwrap());
            for digits in (0..3).map(|step| (below.midpoint(above) + step).saturating_sub(1)) {
                let (whole, fraction) = (digits / TENS[places], digits % TENS[places]);
                let text = format!("{whole}.{fraction:0places$}{:WINDOW$}", "");
                assert_read_as_by_the_crate(text.as_bytes());
                in_one_step +=
                    usize::from(text.as_bytes().first_chunk().and_then(short_decimal).is_some());
            }
        }
        assert!(in_one_step > 20_000, "{in_one_step}");
    }
}
