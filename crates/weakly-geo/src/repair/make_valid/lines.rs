//! Lines are valid as long as they have a length, so they are only snapped and rounded.

use geo_types::{Coord, LineString};

use super::gather::source;
use super::options::MakeValidOptions;
use super::outcome::Source;
use crate::filter::Suspects;
use crate::input::{Outline, narrow};
use crate::noding::{Budget, Rounding, Tag, snap};
use crate::verdict::CutLimit;
use crate::{Error, Scalar};

/// The vertices of a line, with where each comes from.
pub(crate) type Traced<T> = Vec<(Coord<T>, Source)>;

/// One line for each that is given. It is empty if it had no length, or has none left. `None` if nothing changes.
pub(crate) fn make_lines_valid<T: Scalar>(
    limit: CutLimit,
    lines: &[LineString<T>],
    options: &MakeValidOptions,
) -> Result<Option<Vec<Traced<T>>>, Error> {
    let (input, rounding) = (Outline::new(lines)?, Rounding::new::<T>(options.grid)?);
    let budget = &mut Budget::new(limit, &input);
    let snapped = options
        .reach()?
        .map_or(Ok(None), |reach| snap(&input, reach, &mut Suspects::default(), budget))?;
    let mut curves = 0..;
    let mend = |line: &LineString<T>| {
        let Some(curve) = line.0.first().and_then(|_| curves.next()) else { return Ok(Vec::new()) };
        let mut vertices: Vec<_> = match &snapped {
            Some(all) => {
                let traced = |(point, tag): (_, Tag)| (point, source(&input, point, tag.origin));
                all.ring(all.outline.curves[curve]).map(traced).collect()
            }
            None => {
                let given = input.given_vertices(input.curves[curve].points()).enumerate();
                given.map(|(vertex, point)| (point, Source { curve, vertex, share: 0.0 })).collect()
            }
        };
        for (point, _) in &mut vertices {
            *point = rounding.checked(*point)?;
        }
        if options.snap.is_some() {
            vertices.dedup_by_key(|&mut (point, _)| point);
        }
        if vertices.windows(2).all(|edge| edge[0].0 == edge[1].0) {
            vertices.clear();
        }
        Ok(vertices.into_iter().map(|(point, source)| (narrow(point), source)).collect())
    };
    let mended = lines.iter().map(mend).collect::<Result<Vec<Traced<T>>, Error>>()?;
    let is_same =
        |(old, new): (&LineString<T>, &Traced<T>)| old.coords().eq(new.iter().map(|it| &it.0));
    Ok((!lines.iter().zip(&mended).all(is_same)).then_some(mended))
}
