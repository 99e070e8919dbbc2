//! JavaScript's options as those that all front ends share.

use weakly::settings::Settings;

use crate::call::SPELLING;

/// The keywords that every call takes.
const COMMON: &str = "max_cuts open format points geometry_column x_column y_column id_column \
    delimiter decimal_comma max_feature_bytes";

/// `pairs` has each name and each value, with a NUL after it. `own` are the further keywords of this `call`.
pub fn parse(pairs: &[u8], call: &str, own: &str) -> Result<Settings, String> {
    let mut settings = Settings::new(SPELLING);
    if pairs.is_empty() {
        return Ok(settings);
    }
    let pairs = String::from_utf8_lossy(pairs);
    let mut words = pairs.split('\0');
    while let Some((name, value)) = words.next().zip(words.next()) {
        let mut keywords = [own, COMMON].into_iter().flat_map(str::split_ascii_whitespace);
        let keyword = keywords.find(|keyword| SPELLING.option(keyword) == name);
        let keyword = keyword.ok_or_else(|| format!("{call} has no option {name:?}"))?;
        settings.set(keyword, value).map_err(|error| error.to_string())?;
    }
    Ok(settings)
}
