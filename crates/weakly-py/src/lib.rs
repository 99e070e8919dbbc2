//! The module `weakly._native`. It takes flat arrays and knows no other library's objects; the Python half unpacks and
//! packs those.

mod batch;
mod layers;
mod mending;
mod notes;
mod reports;
mod settings;
mod verdicts;
mod workers;

use std::ffi::OsString;

use pyo3::prelude::*;

#[pyfunction]
fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| weakly_cli::main(arguments))
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::layers::{check_coverage, make_coverage};
    #[pymodule_export]
    use super::mending::{Repair, mend};
    #[pymodule_export]
    use super::notes::lint;
    #[pymodule_export]
    use super::reports::{draw, explain, explain_walks};
    #[pymodule_export]
    use super::run_command;
    #[pymodule_export]
    use super::verdicts::{check, find_flaws};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
