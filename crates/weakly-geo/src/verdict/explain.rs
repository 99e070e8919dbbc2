//! The failing pieces of an outline, in the input's own edges.

use geo_types::Coord;

use super::{CutLimit, network};
use crate::filter::Suspects;
use crate::input::{Outline, Span};
use crate::{Curve, Error, Explanation, Piece, sweep};

pub(crate) fn explain(limit: CutLimit, outline: &Outline) -> Result<Option<Explanation>, Error> {
    let _span = tracing::debug_span!("explain").entered();
    let paths: Vec<Vec<Coord>> = outline
        .curves
        .iter()
        .map(|span| outline.given_vertices(span.first..span.last + 1).collect())
        .collect();
    let whole = |(curve, (span, path)): (usize, (&Span, &Vec<Coord>))| Piece {
        curve,
        start: 0,
        edges: path.len() - 1,
        closed: span.closed,
    };
    let whole: Vec<_> = outline.curves.iter().zip(&paths).enumerate().map(whole).collect();
    let cut_out = |piece: &Piece| piece.vertices(&paths[piece.curve]).collect::<Vec<_>>();
    let judge = |pieces: &[Piece]| {
        let parts: Vec<_> = pieces.iter().map(cut_out).collect();
        let nets =
            |piece: &Piece| piece.joins(whole[piece.curve].edges, outline.nets_of(piece.curve));
        let curves = parts
            .iter()
            .zip(pieces)
            .map(|(part, piece)| Curve::new(part, piece.closed).in_nets(nets(piece)));
        super::check(limit, &curves.collect::<Vec<_>>())
    };
    let branches = outline.junctions().is_some_and(|junctions| junctions.branches());
    let graph = match branches {
        true => sweep::of_everything(outline).map(Some),
        false => sweep::of_suspects(outline, &mut Suspects::default()),
    };
    match graph {
        Ok(None) => Ok(None),
        Err(crossing) => {
            let places = crossing.0.iter().map(|&edge| outline.place_of(edge));
            let edges = places.map(|place| Piece {
                curve: place.curve,
                start: place.edge,
                edges: 1,
                closed: false,
            });
            Explanation::minimize(edges, judge)
        }
        Ok(Some(graph)) if branches => {
            Explanation::minimize_network(network::suspects(limit, outline, &graph, &whole)?, judge)
        }
        Ok(Some(graph)) => {
            drop(graph);
            Explanation::minimize(whole.iter().copied(), judge)
        }
    }
}
