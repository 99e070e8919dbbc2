//! Where output waits until what must go before it is known: a temporary file, or memory where there are no files.

use std::io;

#[cfg(not(target_family = "wasm"))]
pub(crate) type Store = std::fs::File;
#[cfg(target_family = "wasm")]
pub(crate) type Store = io::Cursor<Vec<u8>>;

pub(crate) fn open() -> io::Result<io::BufWriter<Store>> {
    #[cfg(not(target_family = "wasm"))]
    let store = tempfile::tempfile()?;
    #[cfg(target_family = "wasm")]
    let store = Store::default();
    Ok(io::BufWriter::new(store))
}
