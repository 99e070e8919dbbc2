//! The command line. Help, completions and the man page all come from here.

use std::num::{NonZeroUsize, ParseIntError};
use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{ArgAction, Args, Parser, Subcommand, ValueEnum};
use weakly::geo::{Fill, Grid, OverlapRule};
use weakly::io::{Direction, Format, PointLayout, ReadOptions};
use weakly::settings::values::{
    self, Choice, DIRECTIONS, FILLS, METHODS, Method, OVERLAPS, POINTS,
};
use weakly::settings::{Settings, Spelling};
use weakly::{LongEdges, Options};

/// Tells polygons that only touch themselves from polygons that cross, and mends both.
///
/// A shape is SIMPLE if it never comes to the same point twice. It is WEAKLY SIMPLE if it touches or
/// overlaps itself, but an arbitrarily small nudge would make it simple: spikes, keyholes and pinches are
/// like that. Any other shape is NOT WEAKLY SIMPLE: it really crosses. Every verdict is
/// exact.
#[derive(Debug, Parser)]
#[command(
    name = "weakly",
    version,
    max_term_width = 100,
    after_help = "\
Examples:
  weakly check parcels.geojson
  weakly make-valid parcels.geojson -o valid.geojson
  weakly draw parcels.geojson -o why.svg"
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Say of each feature whether it is simple, weakly simple, or neither
    #[command(after_help = "\
Exit codes: 0 if every feature is simple or weakly simple, or what --require asks; 1 if some feature is not; 2 if some input could \
not be read or judged.

Examples:
  weakly check parcels.shp chip.gds
  weakly check --require valid parcels.gpkg
  weakly check --require coverage --gap 0.05 parcels.gpkg
  weakly check --json --explain tiles.wkt
  echo 'POLYGON((0 0,4 4,4 0,0 4,0 0))' | weakly check
  weakly check --network --witness wires.wkt
  weakly check --mesh torus.obj walks.txt")]
    Check(CheckArgs),
    /// Make every polygon OGC-valid, whatever is wrong with it
    #[command(after_help = "\
Distances are in the file's units. A degree is about 111 km.

Exit codes: 0 if every feature is now valid, 2 if some input could not be read or stored, or passed a limit.

Examples:
  weakly make-valid parcels.gpkg -o parcels.gpkg
  weakly make-valid --grid 0.000001 borders.shp -o borders.geojson
  weakly make-valid --snap 1e-9 --fill even-odd outlines.wkt")]
    MakeValid(MakeValidArgs),
    /// Make a layer's polygons valid and make them fit one another, moving no vertex
    #[command(after_help = "\
Distances are in the file's units. A degree is about 111 km.

Exit codes: 0 if the output is a coverage, 2 if some input could not be read or stored, or passed a limit.

Examples:
  weakly make-coverage parcels.gpkg -o parcels.gpkg
  weakly make-coverage --gap 0.05 --overlap smallest districts.shp -o districts.geojson
  weakly make-coverage --grid 0.1 counties.geojson -o rounded.geojson")]
    MakeCoverage(MakeCoverageArgs),
    /// Mend only the features that touch themselves, and report those that cross
    #[command(after_help = "\
Exit codes: 0 if every feature is now valid (split) or simple (perturb, nudge), 1 if some feature was left as it was, 2 if some input could not \
be read or judged.

Examples:
  weakly repair parcels.geojson -o parcels.geojson
  weakly repair chip.gds -o chip.wkt --json
  weakly repair --method perturb --epsilon 0.001 contours.wkt
  weakly repair --method nudge outlines.geojson -o simple.geojson")]
    Repair(RepairArgs),
    /// Draw one feature as SVG, with overlapping edges pulled apart, or a layer with its misfits
    #[command(after_help = "\
Examples:
  weakly draw parcels.geojson -o first-problem.svg
  weakly draw parcels.geojson --index 17 -o parcel.svg
  weakly draw --network transit.geojson -o lanes.svg
  weakly draw --require coverage parcels.geojson -o misfits.svg")]
    Draw(DrawArgs),
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the man page
    Man,
}

impl Command {
    pub fn common(&self) -> Option<&Common> {
        match self {
            Self::Check(CheckArgs { common, .. })
            | Self::Repair(RepairArgs { rewrite: Rewrite { common, .. }, .. })
            | Self::MakeValid(MakeValidArgs { rewrite: Rewrite { common, .. }, .. })
            | Self::Draw(DrawArgs { common, .. }) => Some(common),
            Self::MakeCoverage(args) => Some(&args.mending.rewrite.common),
            Self::Completions { .. } | Self::Man => None,
        }
    }
}

#[derive(Debug, Args)]
pub struct CheckArgs {
    /// The files; none, or -, is standard input
    #[arg(value_name = "FILE", default_value = "-", hide_default_value = true)]
    pub files: Vec<PathBuf>,
    /// Print one JSON object a line, for every feature
    #[arg(long)]
    pub json: bool,
    /// Show the smallest pieces that are not weakly simple on their own
    #[arg(long)]
    pub explain: bool,
    /// Show the side-by-side order of overlapping edges, which proves a shape weakly simple
    #[arg(long)]
    pub witness: bool,
    /// Also note what is valid but trips other programs: repeated vertices, hairs, the antimeridian and direction
    #[arg(long, conflicts_with = "mesh")]
    pub lint: bool,
    /// Judge each ring or line alone; the worst verdict is the feature's
    #[arg(long)]
    pub each_curve: bool,
    /// Take bare lists of points, and lines that end where they start, as open paths
    #[arg(long)]
    pub open: bool,
    /// Join the lines of each MULTILINESTRING where their ends meet; a collection's members are separate nets
    #[arg(long, conflicts_with = "mesh")]
    pub network: bool,
    /// What every feature must be for exit code 0; valid is by the OGC rules, and coverage is valid and fitting its neighbours
    #[arg(long, value_enum, value_name = "VERDICT", default_value_t)]
    pub require: Requirement,
    /// With --require coverage: an enclosed gap that holds no circle wider than W is a misfit too
    #[arg(long, value_name = "W", value_parser = values::positive, allow_negative_numbers = true)]
    pub gap: Option<f64>,
    /// Judge walks on this OBJ or OFF mesh; each FILE then holds one walk a line, as vertex numbers
    #[arg(long, value_name = "MESH", conflicts_with = "from")]
    pub mesh: Option<PathBuf>,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Requirement {
    Simple,
    #[default]
    WeaklySimple,
    Valid,
    Coverage,
}

impl Requirement {
    pub fn includes_validity(self) -> bool {
        matches!(self, Self::Valid | Self::Coverage)
    }
}

#[derive(Debug, Args)]
pub struct RepairArgs {
    /// How to repair
    #[arg(long, value_parser = one_of(METHODS), default_value = "split")]
    pub method: Method,
    /// How far perturb or nudge may move a curve [default: a millionth of the feature's size]
    #[arg(long, value_name = "E", value_parser = values::positive, allow_negative_numbers = true)]
    pub epsilon: Option<f64>,
    #[command(flatten)]
    pub rewrite: Rewrite,
}

#[derive(Debug, Args)]
pub struct MakeValidArgs {
    /// Which points are inside [default: an SVG path's or COCO's own rule, else nonzero]
    #[arg(long, value_name = "RULE", value_parser = one_of(FILLS))]
    fill: Option<Fill>,
    /// Round every x and y to a multiple of SIZE, such as 0.01 or 1, or to f32; the result is valid as rounded
    #[arg(long, value_name = "SIZE|f32", value_parser = values::grid, allow_negative_numbers = true)]
    grid: Option<Grid>,
    /// First join what is within DISTANCE, so that hairs and slivers go; 0 only drops repeated vertices
    #[arg(long, value_name = "DISTANCE", value_parser = values::not_negative, allow_negative_numbers = true)]
    snap: Option<f64>,
    /// Write each polygon as one weakly simple ring, with a slit to each hole; GDSII and COCO always get this
    #[arg(long)]
    keyholes: bool,
    #[command(flatten)]
    map: Map,
    #[command(flatten)]
    pub rewrite: Rewrite,
}

#[derive(Debug, Args)]
pub struct MakeCoverageArgs {
    /// Which of the features gets an overlap
    #[arg(long, value_name = "RULE", value_parser = one_of(OVERLAPS), default_value = "longest-border")]
    overlap: OverlapRule,
    /// Give each enclosed gap that holds no circle wider than W to the neighbour with the longest border on it
    #[arg(long, value_name = "W", value_parser = values::positive, allow_negative_numbers = true)]
    gap: Option<f64>,
    #[command(flatten)]
    pub mending: MakeValidArgs,
}

/// What a map needs beyond validity.
#[derive(Debug, Args)]
pub struct Map {
    /// Make every shell run this way, and every hole the other [default: each feature runs as it did]
    #[arg(long, value_name = "DIRECTION", value_parser = one_of(DIRECTIONS))]
    orient: Option<Direction>,
    /// Write every polygon as a multipolygon, and declare the layer as that
    #[arg(long)]
    multi: bool,
    /// x and y are degrees, and edges go the short way round: cut at 180°, and close caps round a pole
    #[arg(long, conflicts_with = "wide")]
    antimeridian: bool,
    /// x and y are degrees, and an edge may span over 180 of them: give it more vertices
    #[arg(long)]
    wide: bool,
}

/// What the commands that write a file again have in common.
#[derive(Debug, Args)]
pub struct Rewrite {
    /// The file; none, or -, is standard input
    #[arg(default_value = "-", hide_default_value = true)]
    pub file: PathBuf,
    /// Write here, whole or not at all, instead of to standard output; it may be FILE
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// The format to write: FILE's own, wkt, geojson, geojsonseq, csv or tsv [default: by OUT's extension, else FILE's]
    #[arg(long, value_name = "FORMAT")]
    pub to: Option<Format>,
    /// Write text such as =1+1 into a new CSV or TSV file as it is, without a leading apostrophe
    #[arg(long)]
    pub keep_formulas: bool,
    /// Take bare lists of points, and lines that end where they start, as open paths
    #[arg(long)]
    pub open: bool,
    /// Print one JSON object a line, for every feature, that says what was done; it needs -o
    #[arg(long, requires = "output")]
    pub json: bool,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Debug, Args)]
pub struct DrawArgs {
    /// The file; none, or -, is standard input
    #[arg(default_value = "-", hide_default_value = true)]
    pub file: PathBuf,
    /// The SVG file to write; - is standard output
    #[arg(short, long, value_name = "OUT")]
    pub output: PathBuf,
    /// The feature's number, from 0 [default: the first that is not simple]
    #[arg(long, value_name = "N")]
    pub index: Option<usize>,
    /// Draw the whole layer, with its misfits marked; --index then chooses the layer and the first inset
    #[arg(long, value_name = "VERDICT", value_parser = ["coverage"])]
    pub require: Option<String>,
    /// With --require coverage: also mark the enclosed gaps that hold no circle wider than W
    #[arg(long, value_name = "W", requires = "require", value_parser = values::positive, allow_negative_numbers = true)]
    pub gap: Option<f64>,
    /// The picture's width in pixels
    #[arg(long, value_name = "PIXELS", default_value_t = 720, value_parser = clap::value_parser!(u16).range(280..=8000))]
    pub width: u16,
    /// Take bare lists of points, and lines that end where they start, as open paths
    #[arg(long)]
    pub open: bool,
    /// Join the lines of each MULTILINESTRING where their ends meet; a collection's members are separate nets
    #[arg(long, conflicts_with = "require")]
    pub network: bool,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Debug, Args)]
pub struct Common {
    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "N", value_parser = values::thread_count)]
    pub threads: Option<NonZeroUsize>,
    /// Refuse a witness or a repair that needs more cuts of edges [default: 20000000, or 4 a vertex if more]
    #[arg(long, value_name = "N", value_parser = count)]
    pub max_cuts: Option<u64>,
    /// Print no summary, warnings or progress
    #[arg(short, long, conflicts_with = "verbose")]
    pub quiet: bool,
    /// List every feature; twice, also time each phase
    #[arg(short, long, action = ArgAction::Count)]
    pub verbose: u8,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Reading")]
pub struct Reading {
    /// The input's format: wkt, wkb, hexwkb, geojson, geojsonseq, csv, tsv, xy, json-points, graph,
    /// shapefile, shapefile-zip, geopackage, geoparquet, gdsii, coco or pasted [default: by extension and content]
    #[arg(long, value_name = "FORMAT")]
    from: Option<Format>,
    /// The one GeoPackage table or zipped shapefile to read, or the one GDSII layer, as 5 or 5/0
    #[arg(long, value_name = "NAME")]
    layer: Option<String>,
    /// The encoding of text without a byte-order mark, or of a .dbf, such as windows-1250
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// The character between a table's cells; \t is a tab
    #[arg(long, value_name = "CHAR", value_parser = values::delimiter)]
    delimiter: Option<char>,
    /// A comma inside a number is its decimal mark
    #[arg(long)]
    decimal_comma: bool,
    /// How the numbers of a bare list make points, where its brackets leave a choice
    #[arg(long, value_name = "LAYOUT", value_parser = one_of(POINTS))]
    points: Option<PointLayout>,
    /// A table's column of geometry, by name or by number from 1, or the JSON member that holds it
    #[arg(long, value_name = "COLUMN")]
    geometry_column: Option<String>,
    /// A table's column of x
    #[arg(long, value_name = "COLUMN")]
    x_column: Option<String>,
    /// A table's column of y
    #[arg(long, value_name = "COLUMN")]
    y_column: Option<String>,
    /// A table's column of ids; consecutive points with one id are one feature
    #[arg(long, value_name = "COLUMN")]
    id_column: Option<String>,
    /// The most bytes that one feature may take in the file
    #[arg(long, value_name = "N", default_value_t = ReadOptions::default().max_feature_bytes)]
    max_feature_bytes: usize,
}

impl Common {
    pub fn settings(&self, open: bool) -> Settings {
        let &Self { threads, max_cuts, .. } = self;
        let (verbose, reading) = (self.verbose > 0, self.reading.options());
        Settings { threads, max_cuts, open, verbose, reading, ..Settings::new(Spelling::Flags) }
    }
}

impl CheckArgs {
    pub fn options(&self) -> Options {
        let mut options = self.common.settings(self.open).options();
        (options.each_curve, options.explain, options.witness) =
            (self.each_curve, self.explain, self.witness);
        (options.validity, options.network) = (self.require.includes_validity(), self.network);
        options
    }
}

impl DrawArgs {
    pub fn options(&self) -> Options {
        let mut options = self.common.settings(self.open).options();
        options.network = self.network;
        options
    }
}

impl Rewrite {
    fn settings(&self) -> Settings {
        let &Self { to, keep_formulas, json, .. } = self;
        Settings { to, keep_formulas, json, ..self.common.settings(self.open) }
    }
}

impl RepairArgs {
    pub fn settings(&self) -> Settings {
        let &Self { method, epsilon, .. } = self;
        Settings { method, epsilon, ..self.rewrite.settings() }
    }
}

impl MakeValidArgs {
    pub fn settings(&self) -> Settings {
        let &Self { fill, grid, snap, keyholes, .. } = self;
        Settings { fill, grid, snap, keyholes, ..self.map.settings(&self.rewrite) }
    }
}

impl Map {
    fn settings(&self, rewrite: &Rewrite) -> Settings {
        let &Self { orient, multi, antimeridian, wide } = self;
        let long_edges =
            antimeridian.then_some(LongEdges::Antimeridian).or(wide.then_some(LongEdges::Wide));
        Settings { orient, multi, long_edges, ..rewrite.settings() }
    }
}

impl MakeCoverageArgs {
    pub fn settings(&self) -> Settings {
        Settings { overlap: self.overlap, gap: self.gap, ..self.mending.settings() }
    }
}

impl Reading {
    pub fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.format = self.from;
        options.layer = self.layer.clone();
        options.encoding = self.encoding.clone();
        options.delimiter = self.delimiter;
        options.decimal_comma = self.decimal_comma;
        options.points = self.points;
        options.geometry_column = self.geometry_column.clone();
        options.x_column = self.x_column.clone();
        options.y_column = self.y_column.clone();
        options.id_column = self.id_column.clone();
        options.max_feature_bytes = self.max_feature_bytes;
        options
    }
}

fn one_of<T: Copy + Send + Sync>(
    choices: &'static [Choice<T>],
) -> impl TypedValueParser<Value = T> {
    let names = choices.iter().map(|choice| PossibleValue::new(choice.name).help(choice.help));
    PossibleValuesParser::new(names).try_map(|name| values::choose(choices, &name))
}

/// A wrong count is refused in the words of clap's other whole numbers.
fn count(text: &str) -> Result<u64, ParseIntError> {
    values::count(text).or_else(|_| text.parse())
}
