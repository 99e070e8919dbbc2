//! A row's value in one column, put together from the column's leaves. Lists become JSON arrays, structs objects, and
//! maps arrays of objects with a key and a value. The footer's guard limits the depth, and so this recursion.

use std::ops::Range;

use parquet::basic::{ConvertedType, Repetition};
use parquet::schema::types::Type;

use super::leaves::Leaf;
use super::scalars::scalar;
use crate::Value;
use crate::model::value::json_string;

/// What is left of one row in one leaf.
pub(super) struct Rest<'a> {
    leaf: &'a Leaf,
    levels: Range<usize>,
    values: Range<usize>,
}

impl<'a> Rest<'a> {
    pub fn of(leaf: &'a Leaf, row: usize) -> Self {
        let [levels, values] = leaf.row(row);
        Self { leaf, levels, values }
    }

    fn peek(&self, levels: fn(&Leaf) -> &[i16]) -> Option<i16> {
        self.levels.clone().next().map(|level| levels(self.leaf)[level])
    }
}

/// The definition level and the repetition level of a field.
#[derive(Clone, Copy, Default)]
pub(super) struct Levels(i16, i16);

pub(super) fn leaf_count(field: &Type) -> usize {
    if field.is_primitive() {
        1
    } else {
        field.get_fields().iter().map(|child| leaf_count(child)).sum()
    }
}

/// `leaves` are those below `field`, and `outer` the levels of its parent.
pub(super) fn value(field: &Type, outer: Levels, leaves: &mut [Rest<'_>]) -> Value {
    with_repetition(field, outer, leaves, content)
}

type Read = fn(&Type, Levels, &mut [Rest<'_>]) -> Value;

fn repetition(field: &Type) -> Repetition {
    let info = field.get_basic_info();
    if info.has_repetition() { info.repetition() } else { Repetition::REQUIRED }
}

fn with_repetition(
    field: &Type,
    outer @ Levels(defined, repeated): Levels,
    leaves: &mut [Rest<'_>],
    read: Read,
) -> Value {
    let is_there =
        leaves.first().and_then(|rest| rest.peek(|leaf| &leaf.definitions)) > Some(defined);
    match repetition(field) {
        Repetition::REQUIRED => read(field, outer, leaves),
        kind if !is_there => {
            leaves.iter_mut().for_each(|rest| _ = rest.levels.next());
            if kind == Repetition::OPTIONAL { Value::Null } else { Value::Json("[]".into()) }
        }
        Repetition::OPTIONAL => read(field, Levels(defined + 1, repeated), leaves),
        Repetition::REPEATED => {
            let mut json = String::new();
            while json.is_empty() || leaves[0].peek(|leaf| &leaf.repetitions) > Some(repeated) {
                json.push(if json.is_empty() { '[' } else { ',' });
                json += &read(field, Levels(defined + 1, repeated + 1), leaves).to_json();
            }
            Value::Json(json + "]")
        }
    }
}

fn content(field: &Type, levels: Levels, leaves: &mut [Rest<'_>]) -> Value {
    if field.is_primitive() {
        let Some(rest) = leaves.first_mut() else { return Value::Null };
        return rest
            .levels
            .next()
            .and(rest.values.next())
            .map_or(Value::Null, |index| scalar(rest.leaf, index));
    }
    let kind = field.get_basic_info().converted_type();
    if let ([entries], ConvertedType::LIST | ConvertedType::MAP | ConvertedType::MAP_KEY_VALUE) =
        (field.get_fields(), kind)
        && repetition(entries) == Repetition::REPEATED
    {
        // Old writers left out the group round a list's element, and gave the element one of these names.
        let is_element = entries.name() == "array" || entries.name().ends_with("_tuple");
        let is_wrapper = kind == ConvertedType::LIST
            && !is_element
            && entries.is_group()
            && entries.get_fields().len() == 1;
        let unwrap: Read =
            |wrapper, levels, leaves| value(&wrapper.get_fields()[0], levels, leaves);
        return with_repetition(entries, levels, leaves, if is_wrapper { unwrap } else { content });
    }
    let mut rest = leaves;
    let members = field.get_fields().iter().map(|child| {
        let own = rest.split_off_mut(..leaf_count(child)).unwrap_or_default();
        format!("{}:{}", json_string(child.name()), value(child, levels, own).to_json())
    });
    Value::Json(format!("{{{}}}", members.collect::<Vec<_>>().join(",")))
}
