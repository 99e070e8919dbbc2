//! Standard output and standard error, and the exit code so far.

use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use tracing_subscriber::fmt::format::FmtSpan;
use weakly::Listener;
use weakly::report::{Messages, Remark, Status};

use crate::args::Common;

/// A shorter run shows no progress bar.
const PATIENCE: Duration = Duration::from_millis(700);
/// A file of a million unclosed rings should not bury the summary. `-v` lifts this.
const MAX_WARNINGS: usize = 20;

pub struct Console {
    stdout: BufWriter<Stdout>,
    quiet: bool,
    verbose: bool,
    started: Instant,
    bar: Option<ProgressBar>,
    warnings: usize,
    status: Status,
}

impl Console {
    pub fn new(common: Option<&Common>) -> Self {
        let (quiet, verbose) = common.map_or((false, 0), |common| (common.quiet, common.verbose));
        if verbose > 1 {
            let log = tracing_subscriber::fmt()
                .with_writer(io::stderr)
                .with_max_level(tracing::Level::DEBUG);
            log.with_span_events(FmtSpan::CLOSE).with_target(false).init();
        }
        Self {
            stdout: BufWriter::with_capacity(1 << 16, io::stdout()),
            quiet,
            verbose: verbose > 0,
            started: Instant::now(),
            bar: None,
            warnings: 0,
            status: Status::Good,
        }
    }

    pub fn status(&self) -> Status {
        self.status
    }

    pub fn print(&mut self, results: &[u8]) -> io::Result<()> {
        match self.bar.as_ref().filter(|_| !results.is_empty() && io::stdout().is_terminal()) {
            Some(bar) => {
                bar.suspend(|| self.stdout.write_all(results).and_then(|()| self.stdout.flush()))
            }
            None => self.stdout.write_all(results),
        }
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.stdout.flush()
    }

    pub fn note(&mut self, text: &str) {
        self.remark(Remark::Note(text.to_owned()));
    }

    pub fn warning(&mut self, text: &str) {
        self.remark(Remark::Warning(text.to_owned()));
    }

    fn feature_warning(&mut self, text: &str) {
        self.warnings += 1;
        if self.verbose || self.warnings <= MAX_WARNINGS {
            self.warning(text);
        } else if self.warnings == MAX_WARNINGS + 1 {
            self.warning("more features have warnings; -v shows them all");
        }
    }

    pub fn error(&mut self, text: &str) {
        self.remark(Remark::Error(text.to_owned()));
    }
}

impl Listener for Console {
    fn remark(&mut self, remark: Remark) {
        if matches!(remark, Remark::Error(_)) {
            self.status = Status::Error;
        } else if self.quiet {
            return;
        }
        // Results first, to keep the order on a terminal. A failure here comes up again at the next write.
        let _ = self.stdout.flush();
        let line = format!("{remark}\n");
        let write = || drop(io::stderr().write_all(line.as_bytes()));
        match &self.bar {
            Some(bar) => bar.suspend(write),
            None => write(),
        }
    }

    /// Warnings about features are counted, and those about a whole file are not.
    fn show(&mut self, messages: Messages) -> io::Result<()> {
        self.status = self.status.max(messages.status);
        self.print(&messages.results)?;
        for remark in messages.remarks {
            match remark {
                Remark::Warning(text) => self.feature_warning(&text),
                other => self.remark(other),
            }
        }
        Ok(())
    }

    fn progress(&mut self, done: u64, total: Option<u64>) {
        if self.bar.is_none()
            && !self.quiet
            && self.started.elapsed() > PATIENCE
            && io::stderr().is_terminal()
        {
            let (bar, template) = match total {
                Some(total) => {
                    (ProgressBar::new(total), "{wide_bar} {bytes} of {total_bytes}, {eta} left")
                }
                None => (ProgressBar::no_length(), "{spinner} {bytes} read"),
            };
            self.bar = Some(bar.with_style(
                ProgressStyle::with_template(template).expect("the template is valid"),
            ));
        }
        if let Some(bar) = &self.bar {
            bar.set_position(done);
        }
    }

    fn start_waiting(&mut self, for_what: &str) {
        if !self.quiet && io::stderr().is_terminal() {
            let style = ProgressStyle::with_template("{spinner} {msg}, {elapsed}");
            let bar = ProgressBar::new_spinner().with_style(style.expect("the template is valid"));
            let bar = self.bar.insert(bar.with_message(for_what.to_owned()));
            bar.enable_steady_tick(Duration::from_millis(100));
        }
    }

    fn end_progress(&mut self) {
        if let Some(bar) = self.bar.take() {
            bar.finish_and_clear();
        }
    }
}
