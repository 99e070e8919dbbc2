//! Walks on a surface: graph documents, and what they share with meshes.

use std::collections::BTreeMap;
use std::ops::Range;

use weakly_core::Strand;
use weakly_io::GraphDocument;
use weakly_surface::{Dart, Embedding, Explanation, Place, Report, RotationSystem, Surface, Walk};

use super::finding::{Finding, Location, Orders, Subject, examine};
use crate::{Error, Options};

pub fn judge_document(document: &GraphDocument, options: &Options) -> Result<Finding, Error> {
    let dart = |&number: &usize| Dart::new(number / 2, number.is_multiple_of(2));
    let graph = match document.rotation() {
        Some(rotations) => {
            RotationSystem::from_rotations(rotations.iter().map(|darts| darts.iter().map(dart)))
        }
        None => {
            RotationSystem::from_neighbors(document.neighbors().unwrap_or_default().iter().cloned())
        }
    }
    .map_err(Error::walks)?;
    let surface = Surface::from_rotation_system(graph, document.twisted().iter().copied())
        .map_err(Error::walks)?;
    let mut walks = Walks::new(&surface, Names::Document(document));
    for (number, walk) in document.walks().iter().enumerate() {
        if walk.steps().is_empty() {
            return Err(Error::walks(format!("walk {number} is empty")));
        } else if document.rotation().is_some() {
            let darts = walk.steps().iter().map(dart);
            walks.walks.push(Walk::new(darts, walk.is_closed()).with_joins(walk.joins()));
            walks.starts.extend(surface.tail(dart(&walk.steps()[0])));
        } else {
            walks
                .add_through(walk.steps(), walk.is_closed(), walk.joins())
                .map_err(|error| Error::walks(format!("walk {number}: {error}")))?;
        }
    }
    examine(&walks, options)
}

/// What the input calls its nodes and edges.
pub enum Names<'a> {
    Document(&'a GraphDocument),
    /// Nodes have the file's own numbers.
    Mesh,
}

pub struct Walks<'a> {
    surface: &'a Surface,
    names: Names<'a>,
    walks: Vec<Walk<Dart>>,
    /// Each walk's first node, which is all there is to know of one that stands still.
    starts: Vec<usize>,
}

impl<'a> Walks<'a> {
    pub fn new(surface: &'a Surface, names: Names<'a>) -> Self {
        Self { surface, names, walks: Vec::new(), starts: Vec::new() }
    }

    /// `nodes` must not be empty.
    pub fn add_through(
        &mut self,
        nodes: &[usize],
        closed: bool,
        joins: [Option<usize>; 2],
    ) -> Result<(), Error> {
        let walk = Walk::through(nodes.iter().copied(), closed, |from, to| {
            self.surface.dart_between(from, to)
        });
        let walk = walk.map_err(|step| {
            Error::walks(format!(
                "no edge joins {} to {}",
                self.name(step.from),
                self.name(step.to)
            ))
        })?;
        self.walks.push(walk.with_joins(joins));
        self.starts.push(nodes[0]);
        Ok(())
    }

    /// Puts an error about a run of walks, which starts at `first`, in the input's terms.
    fn refusal(&self, error: weakly_core::Error, first: usize) -> Error {
        use weakly_core::Error::{Disconnected, JoinedApart, NoEndsToJoin, TooMuchWork};
        match (error, &self.names) {
            (Disconnected { walk, step }, _) => {
                Error::walks(Disconnected { walk: first + walk, step })
            }
            (NoEndsToJoin { walk }, _) => Error::walks(NoEndsToJoin { walk: first + walk }),
            (TooMuchWork { limit, walk, step }, _) => {
                Error::walks(TooMuchWork { limit, walk: first + walk, step })
            }
            (JoinedApart { junction, walk, other }, Names::Document(document)) => {
                let mut ends =
                    [other, walk].into_iter().flat_map(|walk| self.ends_at(first + walk, junction));
                let (node, one) = ends.next().unwrap_or_default();
                let (_, another) = ends.find(|end| end.0 != node).unwrap_or_default();
                let name = &document.junction_names()[junction];
                Error::walks(format!(
                    "the ends joined as {name:?} must be at one node, but {one} and {another}"
                ))
            }
            _ => Error::walks(error),
        }
    }

    /// The node of each end that a walk has at a junction, and words for that.
    fn ends_at(&self, number: usize, junction: usize) -> impl Iterator<Item = (usize, String)> {
        let walk = &self.walks[number];
        let darts =
            [walk.darts().first().copied(), walk.darts().last().map(|dart| dart.reversed())];
        (0..2).filter(move |&side| walk.joins()[side] == Some(junction)).filter_map(move |side| {
            let (node, verb) = (self.surface.tail(darts[side]?)?, ["starts", "ends"][side]);
            Some((node, format!("walk {number} {verb} at {}", self.name(node))))
        })
    }

    /// An edge without a name goes by its tail and head.
    fn edge_name(&self, edge: usize) -> String {
        let ends = [true, false]
            .map(|forward| self.surface.tail(Dart::new(edge, forward)).unwrap_or_default());
        match self.names {
            Names::Document(document) => match document.edge_names().get(edge) {
                Some(name) => name.clone(),
                None => ends.map(|node| document.node_names()[node].as_str()).join("->"),
            },
            Names::Mesh => format!("{}->{}", ends[0], ends[1]),
        }
    }
}

impl Subject for Walks<'_> {
    type Spot = usize;

    fn curve_count(&self) -> usize {
        self.walks.len()
    }

    fn edge_count(&self, curve: usize) -> usize {
        self.walks[curve].darts().len()
    }

    fn name(&self, node: usize) -> Location {
        match self.names {
            Names::Document(document) => Location::Node(document.node_names()[node].clone()),
            Names::Mesh => Location::MeshVertex(node),
        }
    }

    fn check(&self, curves: Range<usize>) -> Result<Report<usize>, Error> {
        let walks = &self.walks[curves.clone()];
        let report = weakly_surface::check(self.surface, walks)
            .map_err(|error| self.refusal(error, curves.start))?;
        let standing = walks
            .iter()
            .position(|walk| walk.darts().is_empty())
            .filter(|_| report.place().is_none());
        Ok(standing.map_or(report, |walk| {
            Report::touching(Place::new(self.starts[curves.start + walk], walk, 0))
        }))
    }

    fn explain(&self, curves: Range<usize>) -> Result<Option<Explanation<usize>>, Error> {
        weakly_surface::explain(self.surface, &self.walks[curves]).map_err(Error::walks)
    }

    fn witness(&self, runs: impl Iterator<Item = Range<usize>>) -> Result<Orders, Error> {
        let mut orders: BTreeMap<usize, Vec<Strand>> = BTreeMap::new();
        for run in runs {
            let witness = weakly_surface::witness(self.surface, &self.walks[run.clone()])
                .map_err(Error::walks)?;
            for (dart, strands) in witness.iter().flat_map(|witness| witness.orders()) {
                let order = orders.entry(dart.edge()).or_default();
                let strands = strands
                    .iter()
                    .map(|strand| Strand { walk: run.start + strand.walk, ..*strand });
                if dart.is_forward() || self.surface.is_twisted(dart) {
                    order.extend(strands);
                } else {
                    order.extend(strands.rev());
                }
            }
        }
        Ok(Orders::Edges(
            orders.into_iter().map(|(edge, order)| (self.edge_name(edge), order)).collect(),
        ))
    }
}
