//! Recognising a format: each driver looks at the start of a file, and says how strong a claim it has on it.

use crate::shared::cursor::{is_comment, lines};
use crate::{Format, ReadOptions};

/// The start of a file of unknown format.
pub(crate) struct Probe<'a> {
    pub head: &'a [u8],
    /// What the extension suggests.
    pub suggested: Option<Format>,
    pub options: &'a ReadOptions,
}

impl Probe<'_> {
    /// The lines that are neither blank nor comments, trimmed.
    pub fn content(&self) -> impl Iterator<Item = &[u8]> {
        let trimmed = lines(self.head).map(|(_, line)| line.trim_ascii());
        trimmed.filter(|line| !line.is_empty() && !is_comment(line))
    }

    pub fn first_line(&self) -> &[u8] {
        self.content().next().unwrap_or_default()
    }

    /// Whether WKT or hex WKB has the claim [`Claim::Named`], so that weaker ones need not be worked out.
    pub fn is_named_wkt(&self) -> bool {
        matches!(self.suggested, Some(Format::Wkt | Format::HexWkb))
            && !self.first_line().is_empty()
    }

    /// The head from its first line of content on.
    pub fn text(&self) -> &[u8] {
        let is_content = |line: &[u8]| !line.is_empty() && !is_comment(line);
        let first = lines(self.head).find(|(_, line)| is_content(line.trim_ascii()));
        first.map_or(&[], |(start, _)| self.head[start..].trim_ascii_start())
    }

    /// The claim of a binary format whose files start with `magic`.
    pub fn by_magic(&self, format: Format, magic: &[u8]) -> Option<Claim> {
        let named = (self.suggested == Some(format)).then_some(Claim::Extension);
        self.head.starts_with(magic).then_some(Claim::Signature).or(named)
    }
}

/// Why a file may be of some format, from the weakest reason to the strongest. Of equal claims the first in the
/// table of formats wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Claim {
    /// It looks broken, and this reader can best point at the fault.
    Guess,
    /// Only the extension says so.
    Extension,
    /// It has lines of numbers.
    Numbers,
    /// It has the format's keywords or brackets.
    Keywords,
    /// It has a table's header, or its columns.
    Header,
    /// The extension says so, of a format whose lines could pass for a table's.
    Named,
    /// It starts as only this format does.
    Signature,
    /// The extension and the content agree.
    Confirmed,
}
