//! What a writer has to tell the user.

/// The warnings of a run, each once.
#[derive(Clone, Debug, Default)]
pub(crate) struct Notes {
    /// What the output does not keep.
    pub lost: Vec<&'static str>,
    pub cautions: Vec<&'static str>,
}

impl Notes {
    pub fn lose(&mut self, what: &'static str) {
        if !self.lost.contains(&what) {
            self.lost.push(what);
        }
    }

    pub fn caution(&mut self, warning: &'static str) {
        if !self.cautions.contains(&warning) {
            self.cautions.push(warning);
        }
    }

    pub fn merge(&mut self, other: Self) {
        other.lost.into_iter().for_each(|what| self.lose(what));
        other.cautions.into_iter().for_each(|warning| self.caution(warning));
    }
}
