//! Numbers and users' text, as people read them.

use std::fmt::{self, Display};

use geo_types::Coord;

/// Text with its control characters spelt out, so that a name cannot steer the terminal or fake a line.
#[derive(Debug)]
pub struct Printable<'a>(pub &'a str);

impl Display for Printable<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.bytes().fold(true, |all, byte| all & matches!(byte, b' '..=b'~')) {
            return f.write_str(self.0);
        }
        let is_hidden = |c: char| {
            c.is_control()
                || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{FFFE}' | '\u{FFFF}')
        };
        let mut written = 0;
        for (at, hidden) in self.0.match_indices(is_hidden) {
            write!(f, "{}{}", &self.0[written..at], hidden.escape_default())?;
            written = at + hidden.len();
        }
        f.write_str(&self.0[written..])
    }
}

/// The shortest digits that read back as the same number.
#[derive(Debug)]
pub struct Number(pub f64);

impl Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let value = self.0 + 0.0;
        if value == 0.0 || (1e-5..1e16).contains(&value.abs()) {
            let mut buffer = zmij::Buffer::new();
            let digits = buffer.format_finite(value);
            f.write_str(digits.strip_suffix(".0").unwrap_or(digits))
        } else {
            write!(f, "{value:e}")
        }
    }
}

pub fn point(Coord { x, y }: Coord) -> impl Display {
    fmt::from_fn(move |f| write!(f, "({}, {})", Number(x), Number(y)))
}

/// `1 feature`, `2 features`.
pub fn count(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `5 features: 3 simple, 2 empty`, without the kinds of which there are none.
pub fn tally(kinds: &[(usize, &str)]) -> String {
    let total = count(kinds.iter().map(|(number, _)| number).sum(), "feature");
    let present = kinds
        .iter()
        .filter(|(number, _)| *number > 0)
        .map(|(number, kind)| format!("{number} {kind}"));
    let list = present.collect::<Vec<_>>().join(", ");
    if list.is_empty() { total } else { format!("{total}: {list}") }
}

#[cfg(test)]
mod tests {
    use super::Number;

    #[test]
    fn only_very_small_and_very_large_numbers_have_an_exponent() {
        for text in ["0", "-7", "0.1", "0.00001", "9.9e-6", "9999999999999998", "1e16", "NaN"] {
            assert_eq!(Number(text.parse().unwrap()).to_string(), text);
        }
        assert_eq!(Number(-0.0).to_string(), "0");
    }
}
