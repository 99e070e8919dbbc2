//! Times jobs with criterion, and keeps the results as ratios.

use std::fmt::Write;
use std::hint::black_box;
use std::time::{Duration, Instant};

use criterion::{Criterion, SamplingMode, Throughput};
use geo_types::MultiPolygon;

use crate::data::{Set, vertex_count};
use crate::peers::{Job, Peer};

const SAMPLES: usize = 10;
/// Contenders take turns, so that a slow spell of the machine does not fall on one alone.
const ROUNDS: usize = 2;
/// A job is not sampled if one pass takes this many times as long as all samples should.
const SLOW: u32 = 4;

pub struct Table {
    criterion: Criterion,
    slow: Duration,
    markdown: String,
}

/// What is measured: some work, on some data of so many vertices.
#[derive(Clone, Copy)]
pub struct Row<'a> {
    pub work: &'a str,
    pub data: &'a str,
    pub vertices: usize,
}

impl<'a> Row<'a> {
    pub fn new(work: &'a str, set: &'a Set, features: &[MultiPolygon]) -> Self {
        Self { work, data: &set.name, vertices: vertex_count(features) }
    }
}

impl Table {
    pub fn new(seconds: f64) -> Self {
        let time = Duration::from_secs_f64(seconds);
        let criterion = Criterion::default().sample_size(SAMPLES).nresamples(2000).without_plots();
        let markdown = "| Work | Data | Weakly | Peer | Peer's | Peer's ÷ Weakly |\n|---|---|--:|---|--:|--:|\n".into();
        Self {
            criterion: criterion.warm_up_time(time / 5).measurement_time(time),
            slow: SLOW * time,
            markdown,
        }
    }

    /// The fastest of criterion's samples, in nanoseconds a vertex. Noise only ever adds time.
    pub fn time(&mut self, row: Row, contender: &str, mut job: impl FnMut() -> usize) -> f64 {
        let mut samples = Vec::new();
        let mut run = |passes: u64| {
            let start = Instant::now();
            (0..passes).for_each(|_| _ = black_box(job()));
            let elapsed = start.elapsed();
            samples.push(1e9 * elapsed.as_secs_f64() / (passes as f64 * row.vertices as f64));
            elapsed
        };
        if run(1) > self.slow {
            return samples[0];
        }
        let mut group = self.criterion.benchmark_group(format!("{}, {}", row.work, row.data));
        group
            .sampling_mode(SamplingMode::Flat)
            .throughput(Throughput::Elements(row.vertices as u64));
        group.bench_function(contender, |bencher| bencher.iter_custom(&mut run));
        // The earlier ones are the warm-up.
        samples[samples.len() - SAMPLES..].iter().copied().fold(f64::INFINITY, f64::min)
    }

    /// Our time and one peer's.
    pub fn duel(&mut self, row: Row, mut ours: Job, (name, mut peer): (&str, Job)) -> [f64; 2] {
        (0..ROUNDS).fold([f64::INFINITY; 2], |[our_time, their_time], _| {
            [
                our_time.min(self.time(row, "weakly", &mut ours)),
                their_time.min(self.time(row, name, &mut peer)),
            ]
        })
    }

    /// Adds a row for our time beside the fastest of the peers'.
    pub fn compare<'a>(
        &mut self,
        row: Row,
        mut ours: impl FnMut() -> usize,
        peers: impl IntoIterator<Item = (&'a str, Job<'a>)>,
    ) {
        if row.vertices == 0 {
            return;
        }
        let mut peers: Vec<_> = peers.into_iter().collect();
        let (mut our_time, mut times) = (f64::INFINITY, Vec::new());
        for _ in 0..ROUNDS {
            our_time = our_time.min(self.time(row, "weakly", &mut ours));
            times.extend(peers.iter_mut().map(|(name, job)| (*name, self.time(row, name, job))));
        }
        self.add(row, "ns", our_time, times.into_iter().min_by(|a, b| a.1.total_cmp(&b.1)));
    }

    /// Figures are in `unit` a vertex.
    pub fn add(&mut self, row: Row, unit: &str, ours: f64, peer: Option<(&str, f64)>) {
        let peer = peer.map_or(" | |".into(), |(name, theirs)| {
            format!("{name} | {theirs:.0} {unit} | {:.2}", theirs / ours)
        });
        writeln!(self.markdown, "| {} | {} | {ours:.0} {unit} | {peer} |", row.work, row.data)
            .expect("it is a string");
    }

    pub fn markdown(&self) -> &str {
        &self.markdown
    }
}

pub fn jobs<'a, T>(
    peers: &'a [Peer<T>],
    data: &'a [T],
) -> impl Iterator<Item = (&'a str, Job<'a>)> {
    peers.iter().map(|peer| (peer.name, (peer.prepare)(data)))
}
