//! OBJ and OFF, then `%` and a file of walks; and the same text as a gluing word.

#![no_main]

use std::io::Cursor;

use weakly_io::Mesh;
use weakly_surface::{GluedPolygon, Surface, verify, witness};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Ok(polygon) = String::from_utf8_lossy(data).parse::<GluedPolygon>() {
        assert!(polygon.surface().genus() <= polygon.surface().edge_count());
    }
    let mut parts = data.split(|&byte| byte == b'%').map(|part| Cursor::new(part.to_vec()));
    let Some(Ok(mesh)) = parts.next().map(Mesh::from_stream) else { return };
    let Ok(surface) = Surface::from_faces(mesh.faces().iter().cloned()) else { return };
    assert!(surface.genus() <= surface.edge_count());
    let lines = parts.next().and_then(|part| mesh.read_walks(part).ok()).unwrap_or_default();
    let walks: Vec<_> = lines
        .iter()
        .filter_map(|line| surface.closed_walk(line.vertices().iter().copied()).ok())
        .collect();
    if let Some(proof) = witness(&surface, &walks).unwrap() {
        verify(&surface, &walks, &proof).unwrap();
    }
});
