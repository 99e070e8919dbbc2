//! From text to doubles. Plain decimals are most of a file, so they are read eight or sixteen digits at a time.
//! That takes under half the instructions of fast-float2, which reads every other form.

use std::num::NonZero;

use geo_types::Coord;
use wide::bytemuck::cast;
use wide::{f64x2, i8x16, i16x8, i32x4, u8x16, u16x8, u64x2};

const EACH_BYTE: u64 = 0x0101_0101_0101_0101;
const ZEROS: u64 = b'0' as u64 * EACH_BYTE;
/// How many bytes [`WholePairs`] looks at: 64 for the ends of numbers, and a word past those.
pub(crate) const WINDOW: usize = 72;
/// The most digits after the point that a [`ShortDecimal`] has.
const PLACES: usize = 16;
/// How many bytes one of those is read from. An offset taken modulo half of that needs no test of its bounds.
const DECIMAL_WINDOW: usize = 32;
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

/// As [`value_of`], for four runs of eight digits at once.
#[inline(always)]
fn values_of(first: u8x16, second: u8x16) -> i32x4 {
    let merge = |halves: i16x8, weight: i32| halves.dot(cast(i32x4::splat(1 << 16 | weight)));
    let fours =
        |ones: u8x16| merge(cast((cast::<_, u16x8>(ones) * u16x8::splat(10 << 8 | 1)) >> 8), 100);
    merge(i16x8::from_i32x8_saturate(cast([fours(first), fours(second)])), 10_000)
}

/// Two runs of eight digits, as numbers.
#[inline(always)]
fn whole_values(ones: u8x16) -> f64x2 {
    f64x2::from_i32x4_lower2(values_of(ones, ones))
}

/// A number with 1 to 8 digits before its point and up to 16 after it, as degrees and metres have. A byte that should be a
/// digit and is none has a value above 9.
#[derive(Clone, Copy)]
struct ShortDecimal {
    /// The values of the digits before the point, with zeros in front.
    whole: u64,
    /// Those after it, with zeros behind.
    fraction: u8x16,
    /// Its first bytes, which show the sign.
    start: u64,
}

impl ShortDecimal {
    /// The number whose point and end are at these places, if it is one.
    #[inline(always)]
    fn new(window: &[u8; DECIMAL_WINDOW], point: usize, end: usize) -> Option<Self> {
        const KEPT: [[u8; PLACES]; 2] = [[0xff; PLACES], [0; PLACES]];
        let sign = usize::from(window[0] == b'-');
        let (count, places) = (point.wrapping_sub(sign), end.wrapping_sub(point + 1));
        if count.wrapping_sub(1) >= 8 || places > PLACES || cfg!(target_endian = "big") {
            return None;
        }
        let [b'.', fraction @ ..] = &window[point % 16..] else { return None };
        let kept = u8x16::from_array(*KEPT.as_flattened()[PLACES - places..].first_chunk()?);
        Some(Self {
            whole: (word_at(window, sign) ^ ZEROS) << (64 - 8 * count),
            fraction: digit_values(*fraction.first_chunk()?).0 & kept,
            start: word_at(window, 0),
        })
    }
}

/// The nearest doubles to two numbers at once. `None` for the few that are tiny, huge or nearly halfway between two doubles.
#[inline(always)]
fn nearest([x, y]: [ShortDecimal; 2]) -> Option<f64x2> {
    /// More than the relative error of the six roundings in the tail, which is under 2^-50.
    const DOUBT: f64 = 8.0 * f64::EPSILON;
    let scale = f64x2::splat(1e8);
    let (below, above) = (f64x2::splat(1e-8 * (1.0 - DOUBT)), f64x2::splat(1e-8 * (1.0 + DOUBT)));
    let wholes: u8x16 = cast([x.whole, y.whole]);
    let [high_x, low_x, high_y, low_y] = values_of(x.fraction, y.fraction).to_array();
    let doubles = |x, y| f64x2::from_i32x4_lower2(i32x4::from_array([x, y, x, y]));
    // The number is (units + low / 10^8) / 10^8.
    let units = whole_values(wholes) * scale + doubles(high_x, high_y);
    // The head has 34 bits, and 10^8 has 19, so the head's product is exact. So is what it leaves, which is not negative.
    let head = (units * below) & f64x2::splat(f64::from_bits(u64::MAX << 19));
    let tail = (units - head * scale) + doubles(low_x, low_y) * f64x2::splat(1e-8);
    // Rounding keeps order, so the number rounds as these do if they agree.
    let (least, most) = (head + tail * below, head + tail * above);
    let is_sure = least.simd_eq(most) & units.simd_lt(f64x2::splat((1u64 << 53) as f64));
    let digits = wholes.max(x.fraction).max(y.fraction);
    let are_digits = digits.min(u8x16::splat(9)).simd_eq(digits);
    let minuses: u64x2 = cast(cast::<_, u8x16>([x.start, y.start]).simd_eq(u8x16::splat(b'-')));
    let signs: f64x2 = cast(minuses << 63);
    (are_digits & cast::<_, u8x16>(is_sure)).all().then_some(least | signs)
}

/// A [`ShortDecimal`], and its length.
#[inline(always)]
fn short_decimal(window: &[u8; DECIMAL_WINDOW]) -> Option<(f64, usize)> {
    let sign = usize::from(window[0] == b'-');
    let point = sign + digit_count(word_at(window, sign));
    let [b'.', fraction @ ..] = &window[point..] else { return None };
    let length = point + 1 + digit_values(*fraction.first_chunk()?).1.trailing_zeros() as usize;
    if matches!(window.get(length)?, b'0'..=b'9' | b'e' | b'E') {
        return None;
    }
    Some((nearest([ShortDecimal::new(window, point, length)?; 2])?.to_array()[0], length))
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

/// Pairs of short whole numbers, as contours, tiles and layouts have. One look finds the ends of all in a window.
pub(crate) struct WholePairs<'a> {
    window: &'a [u8; WINDOW],
    /// A bit for each byte that is no digit, from `start` on.
    marks: u64,
    /// Where the next pair must start.
    pub start: usize,
}

impl<'a> WholePairs<'a> {
    #[inline(always)]
    pub fn new(window: &'a [u8; WINDOW]) -> Self {
        let marks_in = |block: usize| {
            u64::from(digit_values(window.as_chunks().0[block]).1 as u16) << (16 * block)
        };
        Self { window, marks: marks_in(0) | marks_in(1) | marks_in(2) | marks_in(3), start: 0 }
    }

    /// Two numbers with one space between them. `start` is then at the byte after them, which may not end a number.
    #[inline(always)]
    pub fn next_pair(&mut self) -> Option<Coord> {
        /// The factor that moves the byte at each place to the top of a word.
        const RAISES: [u64; 8] = [1 << 56, 1 << 48, 1 << 40, 1 << 32, 1 << 24, 1 << 16, 1 << 8, 1];
        let later = NonZero::new(self.marks & self.marks.wrapping_sub(1))?;
        let space = NonZero::new(self.marks)?.trailing_zeros() as usize;
        let end = later.trailing_zeros() as usize;
        // The place of each number's last digit, from its first.
        let (last_of_x, last_of_y) =
            (space.wrapping_sub(self.start + 1), end.wrapping_sub(space + 2));
        if (last_of_x | last_of_y) >= 8 || self.window[space] != b' ' || cfg!(target_endian = "big")
        {
            return None;
        }
        let word = |at: usize, last: usize| word_at(self.window, at).wrapping_mul(RAISES[last % 8]);
        let ones: u8x16 = cast([word(self.start % 64, last_of_x), word(space + 1, last_of_y)]);
        (self.marks, self.start) = (later.get(), end);
        Some(whole_values(ones & u8x16::splat(0x0f)).to_array().into())
    }

    /// Passes over a byte that is no digit, if it is next.
    #[inline(always)]
    pub fn eat(&mut self, mark: u8) -> bool {
        let is_next = self.window.get(self.start) == Some(&mark);
        if is_next {
            (self.marks, self.start) = (self.marks & self.marks.wrapping_sub(1), self.start + 1);
        }
        is_next
    }
}

/// Two [short decimals](ShortDecimal) with one space between them, and their length. One look finds the ends of both, so
/// the processor can start on the next pair meanwhile.
#[inline(always)]
pub(crate) fn decimal_pair(window: &[u8; 64]) -> Option<(Coord, usize)> {
    // Blanks and punctuation come before the digits in ASCII.
    let marks_in = |block: usize| {
        let bytes: i8x16 = cast(window.as_chunks::<16>().0[block]);
        u64::from(bytes.simd_lt(i8x16::splat(b'0' as i8)).to_bitmask()) << (16 * block)
    };
    // The high bits stop the search within the window. An end among them is no true one.
    let mut marks = marks_in(0) | marks_in(1) | marks_in(2) | u64::MAX << 56;
    // A number's first byte may be its sign.
    let mut point_and_end = |start: usize| {
        marks &= !(1 << start);
        let (point, later) = (marks.trailing_zeros() as usize, marks & (marks - 1));
        marks = later & (later - 1);
        (point, later.trailing_zeros() as usize)
    };
    let (point, space) = point_and_end(0);
    let x = ShortDecimal::new(window.first_chunk()?, point, space)?;
    let (rest, start) = (window[space % 32..].strip_prefix(b" ")?.first_chunk()?, space + 1);
    let (point, end) = point_and_end(start);
    let y = ShortDecimal::new(rest, point - start, end - start)?;
    (end < 48).then_some(())?;
    Some((nearest([x, y])?.to_array().into(), end))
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
            let mut window = [0; WINDOW];
            window[..text.len()].copy_from_slice(text);
            let mut whole = WholePairs::new(&window);
            let pair = whole.next_pair().map(|point| (point, whole.start));
            let pair = pair.filter(|&(_, end)| b",)".contains(&window[end]));
            pairs += usize::from(pair.inspect(|_| assert_eq!(pair, any_pair(text))).is_some());
        }
        assert!(pairs > 100, "{pairs}");
    }

    #[test]
    fn any_pair_in_one_look_reads_as_the_crate_has_it() {
        let (mut rng, mut pairs) = (fastrand::Rng::with_seed(4), 0);
        for _ in 0..400_000 {
            let mut text = Vec::new();
            for end in [b' ', b','] {
                text.extend(rng.bool().then_some(b'-'));
                let (whole, places) = (rng.usize(..10), rng.usize(..20));
                let spread = rng.choice([b'0'..=b'9', b'0'..=b'0', b'9'..=b'9']).unwrap();
                text.extend((0..whole).map(|_| rng.u8(b'0'..=b'9')));
                text.extend((places > 0).then_some(b'.'));
                text.extend((1..places).map(|_| rng.u8(spread.clone())));
                text.push(end);
            }
            if rng.u8(..4) == 0 {
                let at = rng.usize(..text.len());
                text[at] = if rng.bool() { rng.u8(..) } else { rng.choice(*b"-+.e ").unwrap() };
            }
            text.resize_with(64, || rng.u8(b' '..=b'9'));
            let bits = |(at, length): (Coord, usize)| (at.x.to_bits(), at.y.to_bits(), length);
            if let Some(pair) = text.first_chunk().and_then(decimal_pair) {
                let (x, first) = fast_float2::parse_partial(&text).unwrap();
                let (y, second) = fast_float2::parse_partial(&text[first + 1..]).unwrap();
                let expected = (Coord { x, y }, first + 1 + second);
                assert_eq!(bits(pair), bits(expected), "{}", text.escape_ascii());
                pairs += 1;
            }
        }
        assert!(pairs > 50_000, "{pairs}");
    }

    #[test]
    fn sixteen_places_round_correctly_at_every_size() {
        let mut rng = fastrand::Rng::with_seed(3);
        for _ in 0..100_000 {
            // A double's last bit is 2^-52 of it, so this is halfway to the next, as nearly as 16 places can say.
            let low = (rng.f64() + 1.0) * 2f64.powi(rng.i32(-55..27));
            let [below, above] = [low, low.next_up()]
                .map(|it| format!("{it:.16}").replace('.', "").parse::<u128>().unwrap());
            let digits = below.midpoint(above) + rng.u128(..2);
            let (whole, fraction) = (digits / TENS[16] as u128, digits % TENS[16] as u128);
            assert_read_as_by_the_crate(
                format!("-{whole}.{fraction:016}{:DECIMAL_WINDOW$}", "").as_bytes(),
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
                let text = format!("{whole}.{fraction:0places$}{:DECIMAL_WINDOW$}", "");
                assert_read_as_by_the_crate(text.as_bytes());
                in_one_step +=
                    usize::from(text.as_bytes().first_chunk().and_then(short_decimal).is_some());
            }
        }
        assert!(in_one_step > 20_000, "{in_one_step}");
    }
}
