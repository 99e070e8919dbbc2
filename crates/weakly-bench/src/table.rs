//! Times jobs with criterion, and keeps the results as ratios.

use std::fmt::Write;
use std::hint::black_box;
use std::time::{Duration, Instant};

use criterion::{Criterion, SamplingMode, Throughput};

use crate::peers::{Job, Peer};

const SAMPLES: usize = 10;
/// Contenders take turns, so that a slow spell of the machine does not fall on one alone.
const ROUNDS: usize = 2;

pub struct Table {
    criterion: Criterion,
    markdown: String,
}

/// What is measured: some work, on some data of so many vertices.
#[derive(Clone, Copy)]
pub struct Row<'a> {
    pub work: &'a str,
    pub data: &'a str,
    pub vertices: usize,
}

impl Table {
    pub fn new(seconds: f64) -> Self {
        let time = Duration::from_secs_f64(seconds);
        let criterion = Criterion::default().sample_size(SAMPLES).nresamples(2000).without_plots();
        let markdown = "| Work | Data | Weakly | Peer | Peer's | Peer's ÷ Weakly |\n|---|---|--:|---|--:|--:|\n".into();
        Self { criterion: criterion.warm_up_time(time / 5).measurement_time(time), markdown }
    }

    /// The fastest of criterion's samples, in nanoseconds a vertex. Noise only ever adds time.
    pub fn time(&mut self, row: Row, contender: &str, mut job: impl FnMut() -> usize) -> f64 {
        let mut samples = Vec::new();
        let mut group = self.criterion.benchmark_group(format!("{}, {}", row.work, row.data));
        group
            .sampling_mode(SamplingMode::Flat)
            .throughput(Throughput::Elements(row.vertices as u64));
        group.bench_function(contender, |bencher| {
            bencher.iter_custom(|passes| {
                let start = Instant::now();
                (0..passes).for_each(|_| _ = black_box(job()));
                let elapsed = start.elapsed();
                samples.push(1e9 * elapsed.as_secs_f64() / (passes as f64 * row.vertices as f64));
                elapsed
            });
        });
        // The earlier ones are the warm-up.
        samples[samples.len() - SAMPLES..].iter().copied().fold(f64::INFINITY, f64::min)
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
