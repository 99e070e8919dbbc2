//! Judges a keyholed polygon, and repairs it both ways.

use geo_types::wkt;
use weakly_geo::{Error, Perturb, Split, WeakSimplicity};

fn main() -> Result<(), Error> {
    let keyhole =
        wkt!(POLYGON((0. 0.,9. 0.,9. 9.,0. 9.,0. 3.,3. 3.,3. 6.,6. 6.,6. 3.,0. 3.,0. 0.)));
    let report = keyhole.check_weak_simplicity()?;
    println!("{} at {:?}", report.verdict(), report.place().map(|place| place.at));
    println!("split: {:?}", keyhole.split_into_valid()?);
    println!("perturbed: {}", keyhole.perturbed(1e-6)?.check_weak_simplicity()?.verdict());
    Ok(())
}
