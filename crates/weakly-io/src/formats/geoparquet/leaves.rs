//! Some rows of one leaf column, as Parquet has them: values, and levels that say where they belong.

use std::ops::Range;

use parquet::column::reader::ColumnReader;
use parquet::data_type::{ByteArray, FixedLenByteArray, Int96};
use parquet::errors::{ParquetError, Result};
use parquet::schema::types::ColumnDescPtr;

pub(super) enum Values {
    Bool(Vec<bool>),
    Int32(Vec<i32>),
    Int64(Vec<i64>),
    Int96(Vec<Int96>),
    Float(Vec<f32>),
    Double(Vec<f64>),
    Bytes(Vec<ByteArray>),
    Fixed(Vec<FixedLenByteArray>),
}

pub(super) struct Leaf {
    pub column: ColumnDescPtr,
    pub values: Values,
    /// How many optional or repeated fields on the way to the leaf are there.
    pub definitions: Vec<i16>,
    /// Which repeated field goes on; 0 for a new row.
    pub repetitions: Vec<i16>,
    /// Where each row starts among the levels and among the values, and where the last one ends.
    starts: Vec<[usize; 2]>,
}

impl Leaf {
    pub fn read(reader: &mut ColumnReader, column: ColumnDescPtr, rows: usize) -> Result<Self> {
        let (mut definitions, mut repetitions) = (Vec::new(), Vec::new());
        macro_rules! read {
            ($($reader:ident => $values:ident,)*) => {
                match reader {
                    $(ColumnReader::$reader(reader) => {
                        let mut values = Vec::new();
                        let (_, _, levels) = reader.read_records(rows, Some(&mut definitions), Some(&mut repetitions), &mut values)?;
                        (values.len(), Values::$values(values), levels)
                    })*
                }
            };
        }
        let (count, values, levels) = read! {
            BoolColumnReader => Bool,
            Int32ColumnReader => Int32,
            Int64ColumnReader => Int64,
            Int96ColumnReader => Int96,
            FloatColumnReader => Float,
            DoubleColumnReader => Double,
            ByteArrayColumnReader => Bytes,
            FixedLenByteArrayColumnReader => Fixed,
        };
        // Levels that can only be 0 are not stored.
        definitions.resize(levels, 0);
        repetitions.resize(levels, 0);
        let (mut starts, mut value) = (Vec::with_capacity(rows + 1), 0);
        for level in 0..levels {
            starts.extend((repetitions[level] == 0).then_some([level, value]));
            value += usize::from(definitions[level] == column.max_def_level());
        }
        starts.push([levels, value]);
        if starts.len() != rows + 1 || value != count {
            return Err(ParquetError::General(
                "a column does not have as many rows as its row group".into(),
            ));
        }
        Ok(Self { column, values, definitions, repetitions, starts })
    }

    /// A row's levels and its values.
    pub fn row(&self, row: usize) -> [Range<usize>; 2] {
        [0, 1].map(|which| self.starts[row][which]..self.starts[row + 1][which])
    }

    pub fn bytes(&self, value: usize) -> Option<&[u8]> {
        match &self.values {
            Values::Bytes(values) => Some(values[value].data()),
            Values::Fixed(values) => Some(values[value].data()),
            _ => None,
        }
    }

    /// About what a row takes once its dictionary's values are spelled out.
    pub fn size_of_row(&self, row: usize) -> usize {
        let [levels, values] = self.row(row);
        8 * levels.len()
            + values.filter_map(|value| self.bytes(value)).map(<[u8]>::len).sum::<usize>()
    }
}
