//! The repairs of geo and i_overlay.

use geo::orient::Direction;
use geo::{MakeValid, Orient};
use geo_types::{LineString, MultiPolygon, Polygon};
use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::core::solver::Solver;
use i_overlay::float::overlay::{FloatOverlay, OverlayOptions};

use super::Mender;
use crate::data::{corners, is_valid, rings};

pub const GEO: Mender = Mender {
    name: "geo MakeValid",
    prepare: |features| Box::new(|| features.iter().flat_map(MakeValid::make_valid).count()),
    mends: |feature| feature.make_valid().is_ok_and(|it| is_valid(&it)),
};

pub const I_OVERLAY: Mender = Mender {
    name: "i_overlay",
    prepare: |features| {
        let shapes: Vec<_> = features.iter().map(contours).collect();
        let mut mend = overlay();
        Box::new(move || shapes.iter().map(|shape| mend(shape).len()).sum())
    },
    mends: |feature| {
        let polygon = |rings: Contours| {
            let mut rings = rings.into_iter().map(LineString::from);
            Some(Polygon::new(rings.next()?, rings.collect()))
        };
        is_valid(&overlay()(&contours(feature)).into_iter().filter_map(polygon).collect())
    },
};

type Contours = Vec<Vec<[f64; 2]>>;

/// i_overlay has no shells and holes, so the rings are turned to suit its nonzero rule.
fn contours(feature: &MultiPolygon) -> Contours {
    rings(&feature.orient(Direction::Default)).map(corners).collect()
}

/// One overlay serves all shapes, which spares it most allocations.
fn overlay() -> impl FnMut(&Contours) -> Vec<Contours> {
    let mut overlay =
        FloatOverlay::<[f64; 2]>::new_empty(OverlayOptions::ogc(), Solver::default(), 0);
    move |shape| {
        overlay.reinit_with_subj(shape);
        overlay.overlay(OverlayRule::Subject, FillRule::NonZero)
    }
}
