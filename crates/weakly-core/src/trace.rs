//! Checks the walks and copies the part of the graph that they use, numbered densely.

use crate::engine::{End, Input};
use crate::interner::Interner;
use crate::{Embedding, Error, Junctions, Place, Walk};

/// With open walks doubled and a chord for every corner, strand ends still fit in a `u32`.
const MAX_STEPS: usize = 250_000_000;

pub(crate) struct Trace<'a, G: Embedding + ?Sized> {
    graph: &'a G,
    walks: &'a [Walk<G::Dart>],
    /// The dart that leaves by each segment end.
    darts: Vec<G::Dart>,
    pub(crate) input: Input,
    pub(crate) junctions: Option<Junctions>,
    /// The first place along the walks that they come to twice.
    pub(crate) contact: Option<Place<G::Node>>,
}

impl<'a, G: Embedding + ?Sized> Trace<'a, G> {
    pub(crate) fn new(graph: &'a G, walks: &'a [Walk<G::Dart>]) -> Result<Self, Error> {
        let step_count: usize = walks.iter().map(|walk| walk.darts().len()).sum();
        if step_count > MAX_STEPS {
            return Err(Error::TooLong { limit: MAX_STEPS });
        }
        let (darts, input, junctions) = (Vec::new(), Input::default(), junctions_of(walks)?);
        let mut trace = Self { graph, walks, darts, input, junctions, contact: None };
        let node_of = trace.number_steps(step_count)?;
        let visits = trace.count_visits(&node_of)?;
        trace.contact = trace.first_contact(&node_of, &visits);
        trace.sort_ports(&node_of, visits.len())?;
        Ok(trace)
    }

    pub(crate) fn dart(&self, end: End) -> G::Dart {
        self.darts[end.index()]
    }

    /// The node at `end`, with the first step along its segment.
    pub(crate) fn place(&self, end: End) -> Place<G::Node> {
        let (walk, step) = self.input.first_step_along(end);
        let node = self.graph.tail(self.dart(end)).expect("numbered darts have tails");
        Place::new(node, walk, step)
    }

    /// Returns the number of the node at each segment end.
    fn number_steps(&mut self, step_count: usize) -> Result<Vec<u32>, Error> {
        let (graph, input) = (self.graph, &mut self.input);
        let mut darts = Interner::with_capacity(2 * step_count);
        let mut nodes = Interner::with_capacity(2 * step_count);
        let mut node_of = Vec::with_capacity(2 * step_count);
        input.steps.reserve_exact(step_count);
        input.twisted.reserve_exact(step_count);
        for (walk, given) in self.walks.iter().enumerate() {
            for (step, &dart) in given.darts().iter().enumerate() {
                let (end, is_new) = darts.intern(dart);
                input.steps.push(End::from_index(end));
                if !is_new {
                    continue;
                }
                let tail = graph.tail(dart).ok_or(Error::UnknownDart { walk, step })?;
                let (reverse, twisted) = (graph.reverse(dart), graph.is_twisted(dart));
                let head = (graph.tail(reverse))
                    .filter(|_| {
                        graph.reverse(reverse) == dart && graph.is_twisted(reverse) == twisted
                    })
                    .filter(|_| darts.intern(reverse).1)
                    .ok_or(Error::InconsistentEmbedding { walk, step })?;
                node_of.extend([nodes.intern(tail).0, nodes.intern(head).0]);
                input.twisted.push(twisted);
            }
            input.walk_ends.push((input.steps.len() as u32, given.is_closed()));
        }
        self.darts = darts.into_keys();
        Ok(node_of)
    }

    /// How often each node is visited, up to 255. A junction is one visit. Also checks that each step follows on from the
    /// last, and that joined ends meet.
    fn count_visits(&self, node_of: &[u32]) -> Result<Vec<u8>, Error> {
        let mut visits = vec![0u8; node_of.iter().max().map_or(0, |&last| last as usize + 1)];
        let mut visit = |node: u32| visits[node as usize] = visits[node as usize].saturating_add(1);
        for (walk, (steps, closed)) in self.input.walks().enumerate() {
            let (Some(first), Some(last)) = (steps.first(), steps.last()) else { continue };
            let mut here = node_of[if closed { last.opposite() } else { *first }.index()];
            for (step, end) in steps.iter().enumerate() {
                if node_of[end.index()] != here {
                    return Err(Error::Disconnected { walk, step });
                }
                if step > 0 || !self.meets_earlier_end(2 * walk, node_of)? {
                    visit(here);
                }
                here = node_of[end.opposite().index()];
            }
            if !closed && !self.meets_earlier_end(2 * walk + 1, node_of)? {
                visit(here);
            }
        }
        Ok(visits)
    }

    /// Walk `w` has the ends `2w` and `2w + 1`.
    fn meets_earlier_end(&self, end: usize, node_of: &[u32]) -> Result<bool, Error> {
        let Some(earlier) = self.junctions.as_ref().and_then(|junctions| junctions.earlier(end))
        else {
            return Ok(false);
        };
        let node = |end: usize| {
            let steps = &self.input.steps[self.input.steps_of(end / 2)];
            node_of[[steps[0], steps[steps.len() - 1].opposite()][end % 2].index()]
        };
        match self.walks[end / 2].joins()[end % 2].filter(|_| node(end) != node(earlier)) {
            Some(junction) => {
                Err(Error::JoinedApart { junction, walk: end / 2, other: earlier / 2 })
            }
            None => Ok(true),
        }
    }

    fn first_contact(&self, node_of: &[u32], visits: &[u8]) -> Option<Place<G::Node>> {
        // Walks from one junction to another can repeat an edge but no node.
        let mut lanes = Vec::new();
        if self.junctions.is_some() {
            lanes.resize(self.input.twisted.len(), 0u32);
            self.input.steps.iter().for_each(|step| lanes[step.segment().index()] += 1);
        }
        self.input.walks().enumerate().find_map(|(walk, (steps, closed))| {
            // So can this walk, and no other.
            let there_and_back = closed && steps.len() == 2 && steps[0] == steps[1].opposite();
            let is_contact = |end: &End| {
                there_and_back
                    || visits[node_of[end.index()] as usize] > 1
                    || lanes.get(end.segment().index()).is_some_and(|&count| count > 1)
            };
            steps.iter().enumerate().find_map(|(step, &end)| {
                let end = [end, end.opposite()].into_iter().find(is_contact)?;
                Some(Place::new(self.graph.tail(self.dart(end))?, walk, step))
            })
        })
    }

    /// Groups the segment ends by node, counter-clockwise.
    fn sort_ports(&mut self, node_of: &[u32], node_count: usize) -> Result<(), Error> {
        let mut bounds = vec![0u32; node_count + 1];
        node_of.iter().for_each(|&node| bounds[node as usize] += 1);
        for node in 0..node_count {
            bounds[node + 1] += bounds[node];
        }
        let mut ports = vec![End::NONE; node_of.len()];
        for (end, &node) in node_of.iter().enumerate().rev() {
            bounds[node as usize] -= 1;
            ports[bounds[node as usize] as usize] = End::from_index(end as u32);
        }
        let rank = |end: &End| self.graph.rank(self.dart(*end));
        for node in bounds.windows(2) {
            let around = &mut ports[node[0] as usize..node[1] as usize];
            around.sort_unstable_by_key(rank);
            if let Some(tie) = around.windows(2).find(|pair| rank(&pair[0]) == rank(&pair[1])) {
                let (walk, step) = self.input.first_step_along(tie[0]);
                return Err(Error::InconsistentEmbedding { walk, step });
            }
        }
        (self.input.ports, self.input.node_bounds) = (ports, bounds);
        Ok(())
    }
}

fn junctions_of<D>(walks: &[Walk<D>]) -> Result<Option<Junctions>, Error> {
    let is_joined = |walk: &Walk<D>| walk.joins() != [None; 2];
    if !walks.iter().any(is_joined) {
        return Ok(None);
    }
    match walks
        .iter()
        .position(|walk| is_joined(walk) && (walk.is_closed() || walk.darts().is_empty()))
    {
        Some(walk) => Err(Error::NoEndsToJoin { walk }),
        None => Ok(Junctions::new(walks.iter().map(Walk::joins))),
    }
}
