//! The `weakly` command: checks, draws and mends polygons. It is a library only so that the Python package can hold it.

#![doc(hidden)]

mod args;
mod check;
mod console;
mod coverage;
mod draw;
mod repair;
#[cfg(unix)]
mod signals;

use std::ffi::OsString;
use std::io::{self, Write};
use std::sync::atomic::AtomicBool;

use anyhow::Result;
use args::{Cli, Command};
use clap::{CommandFactory, Parser};
use console::Console;
use weakly::FileError;
use weakly::settings::Spelling;

/// The allocator sets this, so that the abort that may follow is told from any other.
pub static HAS_RUN_OUT_OF_MEMORY: AtomicBool = AtomicBool::new(false);

/// Runs the command, whose own name is the first of `arguments`, and returns its exit code. A process may call this once.
pub fn main(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let cli = Cli::parse_from(arguments);
    hide_caught_panics();
    let mut console = Console::new(cli.command.common());
    #[cfg(unix)]
    if let Err(error) = signals::watch() {
        console.warning(&format!("an interrupt would leave temporary files behind: {error}"));
    }
    let outcome = run(&cli.command, &mut console).and_then(|()| Ok(console.flush()?));
    #[cfg(unix)]
    signals::yield_to_any();
    if let Some(error) = outcome.err().filter(|error| !is_closed_pipe(error)) {
        console.error(&format!("{error:#}"));
    }
    console.status() as u8
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let cause = match error.downcast_ref() {
        Some(FileError::Write(cause)) => Some(cause),
        _ => error.downcast_ref::<io::Error>(),
    };
    cause.is_some_and(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}

/// The parquet crate panics on some damaged files, and the reader makes an error of that.
fn hide_caught_panics() {
    let usual = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        let is_caught = |file: &str| ["parquet-", "bytes-"].iter().any(|name| file.contains(name));
        if !panic.location().is_some_and(|place| is_caught(place.file())) {
            usual(panic);
        }
    }));
}

fn run(command: &Command, console: &mut Console) -> Result<()> {
    let mut text = Vec::new();
    match command {
        Command::Check(args) => return check::run(args, console),
        Command::Repair(args) => {
            let settings = args.settings();
            return repair::run(settings.repair()?, &settings, &args.rewrite, console);
        }
        Command::MakeValid(args) => {
            let settings = args.settings();
            return repair::run(settings.make_valid(), &settings, &args.rewrite, console);
        }
        Command::MakeCoverage(args) => return repair::make_coverage(args, console),
        Command::Draw(args) => return draw::run(args, console),
        Command::Completions { shell } => {
            clap_complete::generate(*shell, &mut Cli::command(), "weakly", &mut text);
        }
        Command::Man => write_man_page(&mut text)?,
    }
    Ok(console.print(&text)?)
}

/// Adds the flag that would help.
fn advise(error: impl Into<weakly::Error>) -> anyhow::Error {
    anyhow::Error::msg(weakly::report::advise(error, Spelling::Flags))
}

/// One page for all commands, so that `weakly man | man -l -` shows everything.
fn write_man_page(page: &mut Vec<u8>) -> io::Result<()> {
    let command = Cli::command();
    let man = clap_mangen::Man::new(command.clone());
    man.render_title(page)?;
    man.render_name_section(page)?;
    man.render_synopsis_section(page)?;
    man.render_description_section(page)?;
    man.render_extra_section(page)?;
    for subcommand in command.get_subcommands() {
        let man = clap_mangen::Man::new(
            subcommand.clone().bin_name(format!("weakly {}", subcommand.get_name())),
        );
        let mut sections = Vec::new();
        man.render_synopsis_section(&mut sections)?;
        man.render_description_section(&mut sections)?;
        man.render_options_section(&mut sections)?;
        if subcommand.get_after_help().is_some() {
            man.render_extra_section(&mut sections)?;
        }
        writeln!(page, ".SH \"WEAKLY {}\"", subcommand.get_name().to_uppercase())?;
        page.extend(String::from_utf8_lossy(&sections).replace(".SH ", ".SS ").bytes());
    }
    Ok(())
}
