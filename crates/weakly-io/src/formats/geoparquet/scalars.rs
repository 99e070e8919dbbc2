//! One Parquet value as an attribute. The crate's own rows would drop nanoseconds, and panic on some types.

use chrono::{DateTime, SecondsFormat};
use num_bigint::BigInt;
use parquet::basic::{ConvertedType as Converted, LogicalType as Logical, TimeUnit};
use parquet::schema::types::ColumnDescriptor;

use super::leaves::{Leaf, Values};
use crate::Value;
use crate::shared::encoding::utf8_or_legacy;
use crate::shared::text::hex;

const NANOSECONDS: i128 = 1_000_000_000;
const DAY: i128 = 86_400 * NANOSECONDS;
/// The Julian day of 1970-01-01.
const EPOCH: i128 = 2_440_588;
/// Printing a longer decimal would take quadratic time.
const MAX_DECIMAL_BYTES: usize = 256;

pub(super) fn scalar(leaf: &Leaf, index: usize) -> Value {
    let column = &*leaf.column;
    match &leaf.values {
        Values::Bool(values) => Value::Bool(values[index]),
        Values::Int32(values) => {
            integer(column, values[index].into(), values[index].cast_unsigned().into())
        }
        Values::Int64(values) => integer(column, values[index], values[index].cast_unsigned()),
        Values::Int96(values) => {
            let [low, high, day] = [0, 1, 2].map(|word| i128::from(values[index].data()[word]));
            let moment = (day - EPOCH) * DAY + (high << 32) + low;
            timestamp(moment, false).map_or_else(|| Value::Number(moment.to_string()), Value::Text)
        }
        Values::Float(values) => Value::of_float(values[index]),
        Values::Double(values) => Value::of_float(values[index]),
        Values::Bytes(_) | Values::Fixed(_) => {
            binary(column, leaf.bytes(index).unwrap_or_default())
        }
    }
}

/// A date or a time that no calendar has stays a number.
fn integer(column: &ColumnDescriptor, signed: i64, unsigned: u64) -> Value {
    let nanoseconds = |unit: &TimeUnit| {
        i128::from(signed)
            * match unit {
                TimeUnit::MILLIS => 1_000_000,
                TimeUnit::MICROS => 1000,
                TimeUnit::NANOS => 1,
            }
    };
    let time = |moment| {
        Some(
            timestamp(moment, false)
                .filter(|_| (0..DAY).contains(&moment))?
                .split_once('T')?
                .1
                .to_owned(),
        )
    };
    let text = match (column.logical_type_ref(), column.converted_type()) {
        (_, Converted::DECIMAL) => return decimal(&signed.into(), column.type_scale()),
        (_, Converted::UINT_8 | Converted::UINT_16 | Converted::UINT_32 | Converted::UINT_64) => {
            return Value::Number(unsigned.to_string());
        }
        (Some(Logical::Timestamp(kind)), _) => {
            timestamp(nanoseconds(&kind.unit), kind.is_adjusted_to_u_t_c)
        }
        (Some(Logical::Time(kind)), _) => time(nanoseconds(&kind.unit)),
        (_, Converted::TIMESTAMP_MILLIS) => timestamp(nanoseconds(&TimeUnit::MILLIS), true),
        (_, Converted::TIMESTAMP_MICROS) => timestamp(nanoseconds(&TimeUnit::MICROS), true),
        (_, Converted::TIME_MILLIS) => time(nanoseconds(&TimeUnit::MILLIS)),
        (_, Converted::TIME_MICROS) => time(nanoseconds(&TimeUnit::MICROS)),
        (_, Converted::DATE) => {
            timestamp(i128::from(signed) * DAY, false).map(|text| text.replace("T00:00:00", ""))
        }
        _ => None,
    };
    text.map_or_else(|| Value::Number(signed.to_string()), Value::Text)
}

fn timestamp(nanoseconds: i128, is_utc: bool) -> Option<String> {
    let seconds = nanoseconds.div_euclid(NANOSECONDS).try_into().ok()?;
    let moment = DateTime::from_timestamp(seconds, nanoseconds.rem_euclid(NANOSECONDS) as u32)?;
    let mut text = moment.to_rfc3339_opts(SecondsFormat::AutoSi, true);
    text.truncate(text.len() - usize::from(!is_utc));
    Some(text)
}

fn decimal(unscaled: &BigInt, scale: i32) -> Value {
    let Ok(places @ 1..=100) = usize::try_from(scale) else {
        return Value::Number(if scale == 0 {
            unscaled.to_string()
        } else {
            format!("{unscaled}e{}", -i64::from(scale))
        });
    };
    let mut digits = format!("{:0>1$}", unscaled.magnitude().to_string(), places + 1);
    digits.insert(digits.len() - places, '.');
    Value::Number(if *unscaled < BigInt::ZERO { format!("-{digits}") } else { digits })
}

fn binary(column: &ColumnDescriptor, bytes: &[u8]) -> Value {
    match (column.logical_type_ref(), column.converted_type(), bytes) {
        (_, Converted::UTF8 | Converted::ENUM | Converted::JSON, _) => {
            Value::Text(utf8_or_legacy(bytes).into_owned())
        }
        (_, Converted::DECIMAL, _) if bytes.len() <= MAX_DECIMAL_BYTES => {
            decimal(&BigInt::from_signed_bytes_be(bytes), column.type_scale())
        }
        (Some(Logical::Float16), _, &[low, high]) => {
            Value::of_float(half::f16::from_le_bytes([low, high]).to_f32())
        }
        (Some(Logical::Uuid), ..) if bytes.len() == 16 => Value::Text(
            [0..4, 4..6, 6..8, 8..10, 10..16]
                .map(|part| hex(&bytes[part]))
                .join("-")
                .to_lowercase(),
        ),
        _ => Value::Text(hex(bytes)),
    }
}
