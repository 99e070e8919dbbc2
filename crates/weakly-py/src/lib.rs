//! The module `weakly._native`. It takes flat arrays and knows no other library's objects; the Python half unpacks and
//! packs those.

mod batch;
mod files;
mod layers;
mod mending;
mod notes;
mod outline;
mod reports;
mod settings;
mod shape;
mod verdicts;
mod workers;

use std::ffi::OsString;

use pyo3::prelude::*;

#[pyfunction]
fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| weakly_cli::main(arguments))
}

#[pyfunction]
fn is_projected(crs: &str) -> bool {
    weakly::io::is_projected(crs)
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::files::make_valid_file;
    #[pymodule_export]
    use super::layers::{check_coverage, make_coverage};
    #[pymodule_export]
    use super::mending::{Repair, mend};
    #[pymodule_export]
    use super::notes::lint;
    #[pymodule_export]
    use super::reports::{draw, explain, explain_walks};
    #[pymodule_export]
    use super::verdicts::{check, find_flaws, is_valid};
    #[pymodule_export]
    use super::{is_projected, run_command};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
