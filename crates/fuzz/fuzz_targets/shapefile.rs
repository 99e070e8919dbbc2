//! A shapefile and its attributes. The input is the `.shp`, then `%DBF`, then the `.dbf`.

#![no_main]

use weakly_io::{ReadOptions, Reader};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let path = std::env::temp_dir().join(format!("weakly-fuzz-{}.shp", std::process::id()));
    let marker = data.windows(4).position(|bytes| bytes == b"%DBF");
    std::fs::write(&path, &data[..marker.unwrap_or(data.len())]).unwrap();
    if let Some(marker) = marker {
        std::fs::write(path.with_extension("dbf"), &data[marker + 4..]).unwrap();
    }
    weakly_fuzz::rewrite(|| Reader::open(&path, &ReadOptions::default()).ok(), data.len());
    for extension in ["shp", "dbf"] {
        let _ = std::fs::remove_file(path.with_extension(extension));
    }
});
