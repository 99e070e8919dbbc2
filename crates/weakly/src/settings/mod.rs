//! The options that users of any front end can set: their names, their checks, and what they come to.
//!
//! A new option is a field of [`Settings`] and an arm of [`Settings::set`]. The command gives the same check from
//! [`values`] to its argument parser, and other front ends pass a name and its value on to `set`.

mod spelling;
pub mod values;

use std::num::NonZeroUsize;

pub use spelling::Spelling;
use values::{DIRECTIONS, Expected, FILLS, METHODS, Method, OVERLAPS, POINTS};
use weakly_geo::{Checker, CoverageOptions, Fill, Grid, MakeValidOptions, OverlapRule};
use weakly_io::{Direction, Format, ReadOptions};

use crate::{LongEdges, Options, Repair};

/// What a user has asked for. Each value has passed its own check.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub spelling: Spelling,
    pub overlap: OverlapRule,
    pub gap: Option<f64>,
    pub fill: Option<Fill>,
    pub grid: Option<Grid>,
    pub snap: Option<f64>,
    pub keyholes: bool,
    pub orient: Option<Direction>,
    pub multi: bool,
    pub long_edges: Option<LongEdges>,
    pub method: Method,
    pub epsilon: Option<f64>,
    pub max_cuts: Option<u64>,
    pub open: bool,
    pub threads: Option<NonZeroUsize>,
    pub to: Option<Format>,
    pub keep_formulas: bool,
    pub json: bool,
    pub verbose: bool,
    pub reading: ReadOptions,
}

/// A wrong option. The message names it as the front end does.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct SettingError(String);

impl Settings {
    pub fn new(spelling: Spelling) -> Self {
        Self { spelling, ..Self::default() }
    }

    /// Sets the option whose keyword is `name`, from its value as text.
    ///
    /// # Errors
    ///
    /// If there is no such option, or it cannot have this value.
    pub fn set(&mut self, name: &str, text: &str) -> Result<(), SettingError> {
        let message = match self.assign(name, text) {
            Ok(true) => return Ok(()),
            Ok(false) => format!("there is no option {name:?}"),
            Err(Expected(what)) => {
                let is_number = text.parse::<f64>().is_ok();
                let given = if is_number { text.to_owned() } else { format!("{text:?}") };
                format!("{} must be {what}, not {given}", self.spelling.option(name))
            }
        };
        Err(SettingError(message))
    }

    /// Whether there is such an option.
    fn assign(&mut self, name: &str, text: &str) -> Result<bool, Expected> {
        let (reading, any_text) = (&mut self.reading, || Some(text.to_owned()));
        match name {
            "overlap" => self.overlap = values::choose(OVERLAPS, text)?,
            "gap" => self.gap = Some(values::positive(text)?),
            "fill" => self.fill = Some(values::choose(FILLS, text)?),
            "grid" => self.grid = Some(values::grid(text)?),
            "snap" => self.snap = Some(values::not_negative(text)?),
            "keyholes" => self.keyholes = values::switch(text)?,
            "orient" => self.orient = Some(values::choose(DIRECTIONS, text)?),
            "multi" => self.multi = values::switch(text)?,
            "antimeridian" => self.read_long_edges(LongEdges::Antimeridian, "wide", text)?,
            "wide" => self.read_long_edges(LongEdges::Wide, "antimeridian", text)?,
            "method" => self.method = values::choose(METHODS, text)?,
            "epsilon" => self.epsilon = Some(values::positive(text)?),
            "max_cuts" => self.max_cuts = Some(values::count(text)?),
            "open" => self.open = values::switch(text)?,
            "threads" => self.threads = Some(values::thread_count(text)?),
            "to" => self.to = Some(values::format(text)?),
            "keep_formulas" => self.keep_formulas = values::switch(text)?,
            "format" => reading.format = Some(values::format(text)?),
            "layer" => reading.layer = any_text(),
            "encoding" => reading.encoding = any_text(),
            "delimiter" => reading.delimiter = Some(values::delimiter(text)?),
            "decimal_comma" => reading.decimal_comma = values::switch(text)?,
            "points" => reading.points = Some(values::choose(POINTS, text)?),
            "geometry_column" => reading.geometry_column = any_text(),
            "x_column" => reading.x_column = any_text(),
            "y_column" => reading.y_column = any_text(),
            "id_column" => reading.id_column = any_text(),
            "max_feature_bytes" => {
                reading.max_feature_bytes = values::count(text)?.try_into().unwrap_or(usize::MAX);
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// The two readings are switches that exclude each other.
    fn read_long_edges(
        &mut self,
        reading: LongEdges,
        other: &str,
        text: &str,
    ) -> Result<(), Expected> {
        if values::switch(text)?
            && self.long_edges.replace(reading).is_some_and(|old| old != reading)
        {
            return Err(Expected(format!("false if {} is set", self.spelling.option(other))));
        }
        Ok(())
    }

    pub fn options(&self) -> Options {
        let checker =
            self.max_cuts.map_or(Checker::new(), |limit| Checker::new().with_max_cuts(limit));
        let &Self { open, orient, multi, long_edges, .. } = self;
        Options { checker, open, orient, multi, long_edges, ..Options::default() }
    }

    #[cfg(feature = "files")]
    pub fn file_options(&self) -> crate::FileOptions {
        let &Self { to, keep_formulas, threads, spelling, json, verbose, .. } = self;
        let (reading, shapes) = (self.reading.clone(), self.options());
        crate::FileOptions { reading, shapes, to, keep_formulas, threads, json, verbose, spelling }
    }

    pub fn make_valid(&self) -> Repair {
        Repair::MakeValid(self.mending())
    }

    pub fn make_coverage(&self) -> CoverageOptions {
        let options =
            CoverageOptions::new().with_overlap(self.overlap).with_mending(self.mending());
        self.gap.map_or(options, |width| options.with_gap(width))
    }

    fn mending(&self) -> MakeValidOptions {
        let options = MakeValidOptions::new();
        let options = self.fill.map_or(options, |fill| options.with_fill(fill));
        let options = self.grid.map_or(options, |grid| options.with_grid(grid));
        let options = self.snap.map_or(options, |distance| options.with_snap(distance));
        if self.keyholes { options.with_keyholes() } else { options }
    }

    /// The repair that `method` names.
    ///
    /// # Errors
    ///
    /// If an option does not go with it.
    pub fn repair(&self) -> Result<Repair, SettingError> {
        match (self.method, self.epsilon) {
            (Method::Perturb, epsilon) => Ok(Repair::Perturb { epsilon }),
            (Method::Nudge, epsilon) => Ok(Repair::Nudge { epsilon }),
            (Method::Split, None) => Ok(Repair::Split),
            (Method::Split, _) => Err(SettingError(self.spelling.of(
                "--epsilon goes with --method perturb or --method nudge; split moves no vertex",
            ))),
        }
    }
}
