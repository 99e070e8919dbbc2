//! The caller's choices.

use crate::Format;

/// What settles an ambiguous file. The default recognises everything from the file itself.
///
/// Messages refer to each option by the command-line flag given here. A column is a name from the header, in
/// any letter case, or a number from 1.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ReadOptions {
    /// `--from`: the format, whatever the extension and content suggest.
    pub format: Option<Format>,
    /// `--layer`: the one GeoPackage table or zipped shapefile to read, or the one GDSII layer, as `5` or with a datatype as `5/0`.
    pub layer: Option<String>,
    /// `--encoding`: the encoding of text without a byte-order mark, or of a `.dbf`, such as `windows-1250`.
    pub encoding: Option<String>,
    /// `--delimiter`: the ASCII character between a table's cells. A space stands for any run of blanks.
    pub delimiter: Option<char>,
    /// `--geometry-column`: the column of WKT, hex WKB or GeoJSON, or the JSON member that holds the geometry.
    pub geometry_column: Option<String>,
    /// `--x-column`: the column of x, in a table of points.
    pub x_column: Option<String>,
    /// `--y-column`: the column of y, in a table of points.
    pub y_column: Option<String>,
    /// `--id-column`: the column of ids. In a table of points, consecutive rows with one id are one feature.
    pub id_column: Option<String>,
    /// `--decimal-comma`: a comma inside a number is its decimal mark.
    pub decimal_comma: bool,
    /// `--points`: how the numbers of a bare list make points, where its brackets leave a choice.
    pub points: Option<PointLayout>,
    /// `--max-feature-bytes`: the most bytes that one feature may take in the file; 512 MiB by default.
    pub max_feature_bytes: usize,
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self {
            format: None,
            layer: None,
            encoding: None,
            delimiter: None,
            geometry_column: None,
            x_column: None,
            y_column: None,
            id_column: None,
            decimal_comma: false,
            points: None,
            max_feature_bytes: 512 << 20,
        }
    }
}

/// How the numbers in the innermost lists of pasted coordinates make points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PointLayout {
    /// Every two numbers are a point.
    Xy,
    /// Every three numbers are a point.
    Xyz,
    /// Each list is one point, however long it is.
    Rows,
    /// A list of x is followed by a list of y, and perhaps one of z.
    Columns,
}
