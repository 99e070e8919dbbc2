//! From nested lists of numbers to points, rings and polygons.

use super::node::{Kind, Node};
use super::syntax::Statement;
use crate::model::error::{Error, Result};
use crate::model::parsed::{EXTRA_NUMBERS, Parsed};
use crate::shared::cursor::check_finite;
use crate::shared::numbers::may_be_row_numbers;
use crate::{Geometry, Path, PointLayout};

enum Shape {
    Point(Vec<f64>),
    /// A point in brackets of its own. OpenCV wraps every point so; beside rings it is a ring.
    WrappedPoint(Path),
    Ring(Path),
    Rings(Vec<Path>),
    Polygons(Vec<Vec<Path>>),
}

pub(super) fn read(
    Statement { node, type_name }: Statement,
    layout: Option<PointLayout>,
) -> Result<Parsed> {
    let mut reader = Reader { layout, saw_fifth_number: false };
    let polygons = match reader.shape(node, false)? {
        Some(Shape::Polygons(polygons)) => Ok(polygons),
        other => Err(other.map_or_else(Vec::new, Shape::into_rings)),
    };
    let is_named = |kind| type_name.as_ref().is_some_and(|name| name.contains(kind));
    let is_line = (is_named("line") || type_name.as_deref() == Some("segment"))
        && !["linearring", "linear_ring", "outline", "polygon"].into_iter().any(is_named);
    let geometry = match polygons {
        Ok(nested) if is_line => Geometry::MultiLineString(nested.concat()),
        Ok(polygons) => Geometry::MultiPolygon(polygons),
        Err(lists) if is_named("multipoint") => {
            let points = lists.iter().flat_map(|list| list.coords());
            Geometry::MultiPoint(points.map(|&point| Path::new(vec![point])).collect())
        }
        Err(mut lines) if is_line => match lines.len() {
            1 => Geometry::LineString(lines.remove(0)),
            _ => Geometry::MultiLineString(lines),
        },
        Err(mut lists)
            if is_named("point") && matches!(&lists[..], [one] if one.coords.len() == 1) =>
        {
            Geometry::Point(lists.remove(0))
        }
        Err(lists) => Geometry::PointLists(lists),
    };
    let warning = reader.saw_fifth_number.then(|| EXTRA_NUMBERS.to_owned());
    Ok(Parsed { warnings: Vec::from_iter(warning), ..Parsed::of(geometry) })
}

struct Reader {
    layout: Option<PointLayout>,
    saw_fifth_number: bool,
}

fn two_readings(offset: usize, readings: &str) -> Error {
    Error::ambiguous(format!("these numbers may be {readings}")).at_offset(offset)
}

impl Reader {
    /// `None` for an empty list. The syntax has limited the depth, and so this recursion.
    fn shape(
        &mut self,
        Node { offset, kind }: Node,
        is_among_points: bool,
    ) -> Result<Option<Shape>> {
        Ok(Some(match kind {
            Kind::Number(value) => self.row(vec![value], offset, false)?,
            Kind::Row(row) => self.row(row, offset, is_among_points)?,
            Kind::Point(point) => self.point(point, offset)?,
            Kind::Columns(columns) => self.columns(&columns, offset)?,
            Kind::List(nodes) => return self.list(nodes, offset),
        }))
    }

    fn point(&mut self, numbers: Vec<f64>, offset: usize) -> Result<Shape> {
        let [x, y, ..] = numbers[..] else {
            return Err(
                Error::malformed("expected an x and a y, found one number").at_offset(offset)
            );
        };
        self.saw_fifth_number |= numbers.len() > 4;
        check_finite(x, y, offset).map(|()| Shape::Point(numbers))
    }

    fn row(&mut self, row: Vec<f64>, offset: usize, is_among_points: bool) -> Result<Shape> {
        let width = match (self.layout, row.len()) {
            (Some(PointLayout::Xy), _) => 2,
            (Some(PointLayout::Xyz), _) => 3,
            (Some(PointLayout::Columns), length) => {
                let (xs, ys) = row.split_at(length / 2);
                return self.columns(
                    &[xs, ys].map(|half| Node { offset, kind: Kind::Row(half.to_vec()) }),
                    offset,
                );
            }
            (Some(_), length) | (None, length @ ..=3) => length,
            (None, 4) if is_among_points => 4,
            (None, 4) => {
                return Err(two_readings(
                    offset,
                    "two points or one; use --points xy or --points rows",
                ));
            }
            (None, length) if length % 2 == 0 => 2,
            (None, _) => {
                let readings = "triples or one long point, as they do not pair up; use --points xyz or --points rows";
                return Err(two_readings(offset, readings));
            }
        };
        if row.len() == width {
            return self.point(row, offset);
        }
        if !row.len().is_multiple_of(width) {
            return Err(Error::malformed(format!(
                "{} numbers do not make points of {width}",
                row.len()
            ))
            .at_offset(offset));
        }
        let mut ring = Path::default();
        for point in row.chunks(width) {
            check_finite(point[0], point[1], offset)?;
            push(&mut ring, point);
        }
        Ok(Shape::Ring(ring))
    }

    fn columns(&mut self, columns: &[Node], offset: usize) -> Result<Shape> {
        let rows: Vec<_> = columns
            .iter()
            .filter_map(|node| if let Kind::Row(row) = &node.kind { Some(row) } else { None })
            .collect();
        if rows.len() != columns.len()
            || !(2..=3).contains(&rows.len())
            || rows.iter().any(|row| row.len() != rows[0].len())
        {
            return Err(
                Error::malformed("expected a list of x, and one of as many y").at_offset(offset)
            );
        }
        let mut ring = Path::default();
        for (index, (&x, &y)) in rows[0].iter().zip(rows[1]).enumerate() {
            check_finite(x, y, offset)?;
            ring.push(x, y, rows.get(2).map(|z| z[index]), None);
        }
        Ok(Shape::Ring(ring))
    }

    fn list(&mut self, nodes: Vec<Node>, offset: usize) -> Result<Option<Shape>> {
        let width = nodes
            .first()
            .and_then(Node::row_length)
            .filter(|&width| nodes.iter().all(|node| node.row_length() == Some(width)));
        match (self.layout, nodes.len(), width) {
            (Some(PointLayout::Columns), _, Some(_)) => {
                return self.columns(&nodes, offset).map(Some);
            }
            (None, 2, Some(3..)) | (None, 3, Some(4..)) => {
                let readings = "points, flat rings, or the x and then the y; use --points rows, --points xy or --points columns";
                return Err(two_readings(offset, readings));
            }
            (None, 3.., Some(3 | 4))
                if may_be_row_numbers(nodes.iter().filter_map(Node::first_number)) =>
            {
                return Err(two_readings(
                    offset,
                    "numbered rows or points; drop the first column, or use --points rows",
                ));
            }
            (None, 4.., Some(6)) => {
                return Err(two_readings(
                    offset,
                    "triangles or long points; use --points xy or --points rows",
                ));
            }
            _ => {}
        }
        let is_among_points = nodes.len() > 1
            && nodes.iter().all(|node| node.row_length().is_none_or(|length| length <= 4));
        let mut shapes = Vec::with_capacity(nodes.len());
        for node in nodes {
            let offset = node.offset;
            let Some(shape) = self.shape(node, is_among_points)? else { continue };
            if shapes.first().is_some_and(|first: &Shape| first.is_point() != shape.is_point()) {
                return Err(Error::malformed(
                    "expected points or lists of points side by side, found both",
                )
                .at_offset(offset));
            }
            shapes.push(shape);
        }
        Ok(gathered(shapes))
    }
}

fn push(path: &mut Path, point: &[f64]) {
    let extra = |index| point.get(index).copied().filter(|value: &f64| !value.is_nan());
    path.push(point[0], point[1], extra(2), extra(3));
}

/// What shapes side by side make.
fn gathered(shapes: Vec<Shape>) -> Option<Shape> {
    let (first, count) = (shapes.first()?, shapes.len());
    if first.is_point() || shapes.iter().all(|shape| matches!(shape, Shape::WrappedPoint(_))) {
        let (is_lone, mut ring) = (count == 1 && first.is_point(), Path::default());
        for shape in shapes {
            match shape {
                Shape::Point(point) => push(&mut ring, &point),
                Shape::WrappedPoint(one) => ring.push_from(&one, 0),
                _ => {}
            }
        }
        return Some(if is_lone { Shape::WrappedPoint(ring) } else { Shape::Ring(ring) });
    }
    // A shell may be followed by a list of its holes, as shapely takes them.
    if matches!(first, Shape::WrappedPoint(_) | Shape::Ring(_))
        && !shapes.iter().any(|shape| matches!(shape, Shape::Polygons(_)))
    {
        return Some(Shape::Rings(shapes.into_iter().flat_map(Shape::into_rings).collect()));
    }
    let polygons = |shape| {
        if let Shape::Polygons(polygons) = shape { polygons } else { vec![shape.into_rings()] }
    };
    Some(Shape::Polygons(shapes.into_iter().flat_map(polygons).collect()))
}

impl Shape {
    fn is_point(&self) -> bool {
        matches!(self, Self::Point(_))
    }

    fn into_rings(self) -> Vec<Path> {
        match self {
            Self::Point(point) => {
                let mut ring = Path::default();
                push(&mut ring, &point);
                vec![ring]
            }
            Self::WrappedPoint(ring) | Self::Ring(ring) => vec![ring],
            Self::Rings(rings) => rings,
            Self::Polygons(polygons) => polygons.concat(),
        }
    }
}
