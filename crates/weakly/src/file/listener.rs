//! How a run reaches whoever started it.

use std::io;

use crate::report::{Messages, Remark};

/// Hears what [`mend_file`](crate::mend_file) has to say, in the file's order and on the calling thread. A `Vec<Remark>`
/// is the simplest.
pub trait Listener {
    /// Takes a remark on a feature, or on the whole file.
    fn remark(&mut self, remark: Remark);

    /// With [`FileOptions::json`](crate::FileOptions::json), takes some whole lines of what the command's `--json` prints.
    ///
    /// # Errors
    ///
    /// An error ends the run. A broken pipe does not, since whoever stops reading the report still wants the file.
    fn records(&mut self, _lines: &[u8]) -> io::Result<()> {
        Ok(())
    }

    /// Hears how many bytes of the input have been read, and its size if that is known.
    fn progress(&mut self, _bytes_read: u64, _size: Option<u64>) {}

    /// Asked after each batch of features, and last before the output is put in place.
    fn should_stop(&mut self) -> bool {
        false
    }

    #[doc(hidden)]
    fn show(&mut self, Messages { results, remarks, .. }: Messages) -> io::Result<()> {
        remarks.into_iter().for_each(|remark| self.remark(remark));
        if results.is_empty() { Ok(()) } else { self.records(&results) }
    }

    /// A long step begins that reads nothing. It lasts until `end_progress`.
    #[doc(hidden)]
    fn start_waiting(&mut self, _for_what: &str) {}

    #[doc(hidden)]
    fn end_progress(&mut self) {}
}

impl Listener for Vec<Remark> {
    fn remark(&mut self, remark: Remark) {
        self.push(remark);
    }
}
